// The first pass of a substep, for a world of one phase.

#include "single-phase.wgsl"
#include "stress-update.wgsl"

// For a world whose materials all have one mass, and all bear shear.
@compute @workgroup_size(WORKGROUP_SIZE)
fn stressShearing(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (isAwake(i)) { updateStress(i, true, false); }
}

// The same, where none does.
@compute @workgroup_size(WORKGROUP_SIZE)
fn stressThin(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (isAwake(i)) { updateStress(i, false, false); }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn stressMixed(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (isAwake(i)) { updateAnyStress(i); }
}
