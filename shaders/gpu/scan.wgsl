// An exclusive prefix sum in three dispatches: sum chunks, scan the sums in one workgroup, scan within chunks.

#include "threads.wgsl"

const CHUNK = 32u;

var<uniform> chunkCount: u32;
var<storage, read_write> bucketCounts: array<u32>;
var<storage, read_write> bucketStarts: array<u32>;
var<storage, read_write> chunkStarts: array<u32>;

var<workgroup> shares: array<u32, WORKGROUP_SIZE>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn sumChunks(@builtin(global_invocation_id) thread: vec3u) {
  let chunk = thread.x;
  if (chunk >= chunkCount) { return; }
  var sum = 0u;
  for (var bucket = chunk * CHUNK; bucket < (chunk + 1u) * CHUNK; bucket++) { sum += bucketCounts[bucket]; }
  chunkStarts[chunk] = sum;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn scanChunks(@builtin(local_invocation_index) lane: u32) {
  let chunksPerLane = (chunkCount + WORKGROUP_SIZE - 1u) / WORKGROUP_SIZE;
  let first = lane * chunksPerLane;
  let end = min(first + chunksPerLane, chunkCount);

  var share = 0u;
  for (var chunk = first; chunk < end; chunk++) { share += chunkStarts[chunk]; }
  shares[lane] = share;
  workgroupBarrier();

  var total = 0u;
  for (var earlier = 0u; earlier < lane; earlier++) { total += shares[earlier]; }
  for (var chunk = first; chunk < end; chunk++) {
    let sum = chunkStarts[chunk];
    chunkStarts[chunk] = total;
    total += sum;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn scanBuckets(@builtin(global_invocation_id) thread: vec3u) {
  let chunk = thread.x;
  if (chunk >= chunkCount) { return; }
  var total = chunkStarts[chunk];
  for (var bucket = chunk * CHUNK; bucket < (chunk + 1u) * CHUNK; bucket++) {
    bucketStarts[bucket] = total;
    total += bucketCounts[bucket];
    bucketCounts[bucket] = 0u;
  }
}
