// Finds the particles around one, asleep or not. Two always agree on whether they are a pair, and on how far apart
// they are, so what one gives the other gets. The including file binds `particles`.

#include "../../simulation/include/rows.wgsl"

// Far enough inside the kernel's support that rounding cannot hide one from the other.
const PAIR_RADIUS = 1.95;

// Whether a collider near the material is thin enough to have a pair on its two sides.
override HAS_THIN_WALLS: bool;

@group(0) @binding(4) var<storage, read> points: array<Point>;
@group(0) @binding(5) var<storage, read> forecasts: array<vec3f>;
@group(0) @binding(6) var<storage, read> bucketStarts: array<u32>;
@group(0) @binding(7) var<storage, read> contacts: array<Contact>;

fn companyOf(i: u32, row: u32, count: u32) -> Row {
  return rowAlong(laneOf(forecasts[i], row), forecasts[i].x, SUPPORT, count);
}

// Zero if they are no pair.
fn gapBetween(i: u32, j: u32) -> f32 {
  let gap = distance(forecasts[i], forecasts[j]);
  return select(0.0, gap, gap < PAIR_RADIUS);
}

fn isWalledOff(i: u32, j: u32) -> bool {
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let wall = contacts[listIndex(i, k)];
    if (wall.gap > 0.0 && dot(points[j].position - points[i].position, wall.normal) < -wall.gap) { return true; }
  }
  return false;
}

// For two that are awake.
fn areApart(i: u32, j: u32) -> bool {
  return HAS_THIN_WALLS && isWalledOff(i, j) && isWalledOff(j, i);
}
