// The second pass of a substep, for a device without subgroups.

#include "velocity.wgsl"

fn sendShare(body: u32, share: Share) {
  addShare(body, share);
}
