// Code shared by the passes that list neighbours.

#include "../include/force-fields.wgsl"
#include "active-list.wgsl"
#include "list-write.wgsl"
#include "rows.wgsl"

// Whether there is any force field.
override HAS_FIELDS: bool;

// The kernel's support beyond this radius holds only 0.01% of its weight, but a seventh of the neighbours.
const LIST_RADIUS = 1.9;
// Where drag is below this fraction of a particle's weight, shielding is estimated from the neighbour count alone.
const SLIGHT_DRAG = 0.01;
// A particle with this many neighbours is in the bulk, and is shielded from the air on about every side.
const BULK_COUNT = 16u;

var<uniform> sorted: Sorted;
var<storage, read> forecasts: array<vec3f>;
var<storage, read_write> particles: array<Particle>;
var<storage, read_write> neighbours: array<u32>;
var<storage, read> bucketStarts: array<u32>;

// The neighbour most nearly upwind shields a particle by the cosine of its angle (Gissler et al. 2017).
fn exposureOf(i: u32, position: vec3f, count: u32) -> f32 {
  var air = frame.airVelocity;
  if (HAS_FIELDS) { air = fieldsAt(position, vec3f(0.0)).airVelocity; }
  let wind = air - particles[i].velocity;
  let weight = materials[particles[i].material].mass * length(frame.gravity);
  if (DRAG * dot(wind, wind) <= SLIGHT_DRAG * weight) { return saturate(1.0 - f32(count) / f32(BULK_COUNT)); }
  let upwind = -direction(wind);
  var shielding = 0.0;
  for (var k = 0u; k < count; k++) {
    shielding = max(shielding, dot(direction(forecasts[candidates[k]] - position), upwind));
  }
  return saturate(1.0 - shielding);
}

// Stores the candidates as the particle's neighbours. Also updates its exposure and its IN_BULK flag, from those and
// from its partners of the other phase.
fn storeNeighbours(i: u32, count: u32, partnerCount: u32) {
  storeCandidates(i, count);
  particles[i].neighbourCount = count;
  particles[i].exposure = exposureOf(i, forecasts[i], count) * saturate(1.0 - f32(partnerCount) / f32(BULK_COUNT));
  // A survey must not change the time step, which depends on IN_BULK.
  if (frame.isSurvey == 0u) {
    particles[i].flags = (particles[i].flags & ~IN_BULK) | select(0u, IN_BULK, count + partnerCount >= BULK_COUNT);
  }
}
