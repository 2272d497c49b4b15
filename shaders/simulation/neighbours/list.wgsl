// Lists each particle's neighbours for a round. The list needs no margin: the kernel's outer quarter holds only
// 5% of its weight, and the pace keeps particles from crossing more than that unseen.

#include "../include/fields.wgsl"
#include "../include/particle.wgsl"
#include "../include/rows.wgsl"

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(5) var<storage, read_write> neighbours: array<u32>;
@group(0) @binding(6) var<storage, read> bucketStarts: array<u32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn listNeighbours(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= tally.count) { return; }
  let position = points[i].position;
  let cell = cellOf(position);
  let wind = weatherAt(position, vec3f(0.0)).airVelocity - particles[i].velocity;
  let upwind = -wind * inverseSqrt(dot(wind, wind) + 1e-12);

  let count = tally.count;
  let room = listOf(i, MAX_NEIGHBOURS);
  var entry = room.begin;
  // The neighbour most nearly upwind shields the particle by the cosine of its angle (Gissler et al. 2017).
  var shielding = 0.0;
  for (var rowIndex = 0u; rowIndex < ROWS; rowIndex++) {
    let row = rowAround(cell, rowIndex, count);
    for (var candidate = row.begin; candidate < row.end; candidate++) {
      let j = wrapped(candidate, count);
      let offset = points[j].position - position;
      let distanceSquared = dot(offset, offset);
      if (distanceSquared < SUPPORT * SUPPORT && j != i && entry < room.end) {
        neighbours[entry] = j;
        entry += room.stride;
        shielding = max(shielding, dot(offset, upwind) * inverseSqrt(distanceSquared + 1e-12));
      }
    }
  }
  particles[i].neighbourCount = entry / room.stride;
  particles[i].exposure = saturate(1.0 - shielding);
}
