// Adds what force fields do in a substep, beyond what the open air does. It runs between the two passes.

#include "accelerate.wgsl"
#include "forces.wgsl"

@compute @workgroup_size(WORKGROUP_SIZE)
fn applyFields(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (!isAwake(i)) { return; }
  let velocity = particles[i].velocity;
  let exposure = particles[i].exposure;
  let point = points[i];
  let inFields = flightAcceleration(fieldsAt(point.position, velocity), velocity, exposure, point.mass);
  accelerate(i, inFields - flightAcceleration(openAir(), velocity, exposure, point.mass));
}
