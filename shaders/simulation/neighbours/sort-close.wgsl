// Ends a sort: only the living count from here on.

#include "grid.wgsl"

var<storage, read_write> sorted: Sorted;
// Records in use: the living, and those born since the sort.
var<storage, read_write> recordCount: u32;
var<storage, read> bucketStarts: array<u32>;

@compute @workgroup_size(1)
fn closeSort() {
  sorted.count = bucketStarts[deadBucket()];
  sorted.sortNumber++;
  recordCount = sorted.count;
}
