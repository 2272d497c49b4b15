// Lists each particle's neighbours for a round: those whose forecasts are near its own. The list needs no margin.
// The kernel's outer quarter holds only 5% of its weight, and few particles cross that much of it unseen.

#include "../include/fields.wgsl"
#include "../include/rows.wgsl"
#include "../include/roster.wgsl"
#include "draft.wgsl"

// Whether there is any force field.
override HAS_FIELDS: bool;

// Beyond this the kernel holds 0.01% of its weight, and a seventh of the neighbours.
const LIST_RADIUS = 1.9;
// Drag of less than this share of a particle's weight is not worth a look at each neighbour.
const SLIGHT_DRAG = 0.01;
// With this many neighbours a particle is in the bulk, and about shielded from every side.
const BULK_COUNT = 16u;

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read> forecasts: array<vec3f>;
@group(0) @binding(4) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(5) var<storage, read_write> neighbours: array<u32>;
@group(0) @binding(6) var<storage, read> bucketStarts: array<u32>;

fn draftNeighbours(i: u32, position: vec3f) -> u32 {
  let total = tally.count;
  var count = 0u;
  for (var rowIndex = 0u; rowIndex < ROWS; rowIndex++) {
    let lane = laneOf(position, rowIndex);
    let gap = max(abs(position.yz - CELL.yz * (lane + 0.5)) - 0.5 * CELL.yz, vec2f(0.0));
    // The margin covers rounding, so that two particles always agree.
    let reachSquared = LIST_RADIUS * LIST_RADIUS + 0.05 - dot(gap, gap);
    if (reachSquared <= 0.0) { continue; }
    let row = rowAlong(lane, position.x, sqrt(reachSquared), total);
    for (var candidate = row.begin; candidate < row.end; candidate++) {
      let j = wrapped(candidate, total);
      let offset = forecasts[j] - position;
      let isNear = (dot(offset, offset) < LIST_RADIUS * LIST_RADIUS) & (j != i);
      // Some thread of a wave keeps nearly every candidate, so a branch would save nothing.
      draft[count] = j;
      count = min(count + u32(isNear), MAX_NEIGHBOURS);
    }
  }
  return count;
}

// The neighbour most nearly upwind shields a particle by the cosine of its angle (Gissler et al. 2017).
fn exposureOf(i: u32, position: vec3f, count: u32) -> f32 {
  var air = frame.airVelocity;
  if (HAS_FIELDS) { air = weatherAt(position, vec3f(0.0)).airVelocity; }
  let wind = air - particles[i].velocity;
  let weight = materials[particles[i].material].mass * length(frame.gravity);
  if (DRAG * dot(wind, wind) <= SLIGHT_DRAG * weight) { return saturate(1.0 - f32(count) / f32(BULK_COUNT)); }
  let upwind = -direction(wind);
  var shielding = 0.0;
  for (var k = 0u; k < count; k++) { shielding = max(shielding, dot(direction(forecasts[draft[k]] - position), upwind)); }
  return saturate(1.0 - shielding);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn listNeighbours(@builtin(global_invocation_id) thread: vec3u) {
  let i = rostered(thread.x);
  if (i >= tally.count || !isSearchedFor(particles[i].flags, particles[i].material)) { return; }
  let position = forecasts[i];
  let count = draftNeighbours(i, position);
  fileDraft(i, count);
  particles[i].exposure = exposureOf(i, position, count);
  // A survey must not change the pace.
  if (frame.isSurvey == 0u) { particles[i].flags = (particles[i].flags & ~IN_BULK) | select(0u, IN_BULK, count >= BULK_COUNT); }
}
