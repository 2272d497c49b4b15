// The first half of a counting sort by cell: counts the particles in each bucket, and lists their ids.

#include "grid.wgsl"

var<storage, read> recordCount: u32;
var<storage, read> points: array<Point>;
var<storage, read> particles: array<Particle>;
var<storage, read_write> bucketCounts: array<atomic<u32>>;
var<storage, read> bucketStarts: array<u32>;
// For each particle: its bucket, and its order of arrival there.
var<storage, read_write> sortKeys: array<vec2u>;
// Particle ids, by bucket.
var<storage, read_write> bucketIds: array<u32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn countCells(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= min(recordCount, frame.capacity)) { return; }
  let bucket = select(deadBucket(), bucketOf(cellOf(forecastOf(points[i]))), (particles[i].flags & DEAD) == 0u);
  sortKeys[i] = vec2u(bucket, atomicAdd(&bucketCounts[bucket], 1u));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn fillCells(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= min(recordCount, frame.capacity)) { return; }
  bucketIds[bucketStarts[sortKeys[i].x] + sortKeys[i].y] = particles[i].id;
}
