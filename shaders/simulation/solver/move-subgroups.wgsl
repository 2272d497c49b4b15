// The second pass of a substep, for a device with subgroups. Every particle that touches a body adds to the same eight
// words, so those that are at it together add up their shares first. Integers give the same sum either way.

enable subgroups;
diagnostic(off, subgroup_uniformity);

#include "velocity.wgsl"

fn sendShare(body: u32, share: Share) {
  if (!subgroupAll(body == subgroupBroadcastFirst(body))) {
    addShare(body, share);
    return;
  }
  let total = Share(subgroupAdd(share.linear), subgroupAdd(share.angular));
  if (subgroupElect()) { addShare(body, total); }
}
