// The second pass of a substep, for a world of one phase: applies the stresses, and moves the particles.

#include "../include/roster.wgsl"
#include "advance.wgsl"
#include "open.wgsl"
#include "push.wgsl"

@compute @workgroup_size(WORKGROUP_SIZE)
fn moveParticles(@builtin(global_invocation_id) thread: vec3u) {
  let i = rostered(thread.x);
  if (!isAtWork(i)) { return; }
  let stress = stresses[i];
  let pushed = flown(i, points[i].mass) + forceFromNeighbours(i, stress) * (frame.substepTime / points[i].mass);
  advance(i, pushed, forceFromWalls(i, tensorOf(stress)));
}
