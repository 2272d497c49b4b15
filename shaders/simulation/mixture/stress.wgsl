// Updates the stress of both phases.

#include "../solver/resist.wgsl"
#include "swell.wgsl"

@compute @workgroup_size(WORKGROUP_SIZE)
fn stressPhases(@builtin(global_invocation_id) thread: vec3u) {
  let i = rostered(thread.x);
  if (isAtWork(i)) { updateAnyStress(i); }
}
