// Ends a sort: only the living count from here on.

#include "../include/grid.wgsl"

@group(0) @binding(2) var<storage, read_write> tally: Tally;
// Records in use: the living, and those born since the sort.
@group(0) @binding(3) var<storage, read_write> used: u32;
@group(0) @binding(4) var<storage, read> bucketStarts: array<u32>;

@compute @workgroup_size(1)
fn closeSort() {
  tally.count = bucketStarts[deadBucket()];
  tally.round++;
  used = tally.count;
}
