// Ends a sort: drops the dead particles from the counts.

#include "grid.wgsl"

var<storage, read_write> sorted: Sorted;
// The number of records in use: the particles alive at the last sort, and those born since.
var<storage, read_write> recordCount: u32;
var<storage, read> bucketStarts: array<u32>;

@compute @workgroup_size(1)
fn closeSort() {
  sorted.count = bucketStarts[deadBucket()];
  sorted.sortNumber++;
  recordCount = sorted.count;
}
