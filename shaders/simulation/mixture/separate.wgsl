// Parts the partners that a thin wall lies between. `neighbours` is bound to their lists.

#include "../neighbours/apart.wgsl"
#include "swell.wgsl"

@compute @workgroup_size(WORKGROUP_SIZE)
fn separatePartners(@builtin(global_invocation_id) thread: vec3u) {
  let i = rostered(thread.x);
  if (i < tally.count && pores[i].partnerCount > 0u) { pores[i].partnerCount = separated(i, pores[i].partnerCount); }
}
