// Adds what force fields do in a substep, beyond what the open air does. It runs between the two passes.

#include "../include/roster.wgsl"
#include "forces.wgsl"

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read_write> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn applyFields(@builtin(global_invocation_id) thread: vec3u) {
  let i = rostered(thread.x);
  if (i >= tally.count || (particles[i].flags & ASLEEP) != 0u) { return; }
  let velocity = particles[i].velocity;
  let exposure = particles[i].exposure;
  let point = points[i];
  let inFields = flightAcceleration(weatherAt(point.position, velocity), velocity, exposure, point.mass);
  let change = frame.substepTime * (inFields - flightAcceleration(openAir(), velocity, exposure, point.mass));
  particles[i].velocity += change;
  // The next foresight is measured from the velocity just changed, and this makes up for that.
  points[i].velocity += (1.0 + FORESIGHT / FORESIGHT_MEMORY) * change;
}
