// Parts the neighbours that a thin wall lies between.

#include "thin-walls.wgsl"

@compute @workgroup_size(WORKGROUP_SIZE)
fn separateNeighbours(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (i >= sorted.count || !isSearchedFor(particles[i].flags, particles[i].material)) { return; }
  particles[i].neighbourCount = separated(i, particles[i].neighbourCount);
}
