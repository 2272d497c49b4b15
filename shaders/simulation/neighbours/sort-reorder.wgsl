// The second half of the sort: moves particles to their sorted indices. The scratch buffer `stash` is the memory of the
// neighbour lists, which are about to be rewritten anyway.

#include "grid.wgsl"

struct Record {
  point: Point,
  stress: Stress,
  particle: Particle,
}

var<storage, read_write> points: array<Point>;
var<storage, read_write> forecasts: array<vec3f>;
var<storage, read_write> stresses: array<Stress>;
var<storage, read_write> particles: array<Particle>;
var<storage, read_write> stash: array<Record>;
var<storage, read> bucketStarts: array<u32>;
var<storage, read> sortKeys: array<vec2u>;
var<storage, read> bucketIds: array<u32>;

fn sortedCount() -> u32 {
  return bucketStarts[deadBucket() + 1u];
}

// Within a bucket, particles are ordered by id. Their order of arrival differs from run to run, and so would every
// floating-point sum over them.
fn placeOf(i: u32) -> u32 {
  let sortKey = sortKeys[i];
  let start = bucketStarts[sortKey.x];
  if (sortKey.x == deadBucket()) { return start + sortKey.y; }
  let id = particles[i].id;
  let end = bucketStarts[sortKey.x + 1u];
  var place = start;
  for (var other = start; other < end; other++) { place += u32(bucketIds[other] < id); }
  return place;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn stashSorted(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sortedCount()) { return; }
  stash[placeOf(i)] = Record(points[i], stresses[i], particles[i]);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn restoreSorted(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sortedCount()) { return; }
  let record = stash[i];
  points[i] = record.point;
  forecasts[i] = forecastOf(record.point);
  // Nothing else updates the packed position of a sleeping particle.
  stresses[i] = stressAt(record.point.position, tensorOf(record.stress));
  particles[i] = record.particle;
  // Contacts are not reordered, so mark them as stale.
  particles[i].travel = INFINITY;
}
