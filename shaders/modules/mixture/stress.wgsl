// Updates the stress of both phases.

#include "../../simulation/solver/stress-update.wgsl"
#include "two-phase.wgsl"

@compute @workgroup_size(WORKGROUP_SIZE)
fn stressPhases(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (isAwake(i)) { updateAnyStress(i); }
}
