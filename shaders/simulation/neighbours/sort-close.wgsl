// Ends a sort: only the living count from here on.

#include "grid.wgsl"

@group(0) @binding(2) var<storage, read_write> sorted: Sorted;
// Records in use: the living, and those born since the sort.
@group(0) @binding(3) var<storage, read_write> recordCount: u32;
@group(0) @binding(4) var<storage, read> bucketStarts: array<u32>;

@compute @workgroup_size(1)
fn closeSort() {
  sorted.count = bucketStarts[deadBucket()];
  sorted.sortNumber++;
  recordCount = sorted.count;
}
