// Removes from the partner lists the pairs that a thin wall separates. `neighbours` is bound to those lists.

#include "../../simulation/neighbours/thin-walls.wgsl"
#include "two-phase.wgsl"

@compute @workgroup_size(WORKGROUP_SIZE)
fn separatePartners(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (i < sorted.count && pores[i].partnerCount > 0u) {
    pores[i].partnerCount = removeSeparated(i, pores[i].partnerCount);
  }
}
