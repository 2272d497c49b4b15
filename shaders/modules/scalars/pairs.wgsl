// Finds the particles around one, asleep or not. Two always agree on whether they are a pair, and on how far apart
// they are, so what one gives the other gets.

#include "../../simulation/neighbours/rows.wgsl"

// Far enough inside the kernel's support that rounding cannot hide one from the other.
const PAIR_RADIUS = 1.95;

// Whether a collider near the material is thin enough to have a pair on its two sides.
override HAS_THIN_WALLS: bool;

var<uniform> sorted: Sorted;
var<storage, read> particles: array<Particle>;
var<storage, read> points: array<Point>;
var<storage, read> forecasts: array<vec3f>;
var<storage, read> bucketStarts: array<u32>;
var<storage, read> contacts: array<Contact>;

// A search for one particle's pairs, and the last that it found.
struct PairSearch {
  other: u32,
  gap: f32,
  rowsBegun: u32,
  row: Row,
}

// Most candidates are too far. Skipping them here lets the threads of a group do their dear work on pairs together.
fn findNext(i: u32, search: ptr<function, PairSearch>) -> bool {
  let place = forecasts[i];
  loop {
    while (search.row.begin < search.row.end) {
      search.other = wrapped(search.row.begin, sorted.count);
      search.row.begin++;
      search.gap = distance(place, forecasts[search.other]);
      if (search.gap > 0.0 && search.gap < PAIR_RADIUS) { return true; }
    }
    if (search.rowsBegun == ROWS) { break; }
    search.row = rowAlong(laneOf(place, search.rowsBegun), place.x, SUPPORT, sorted.count);
    search.rowsBegun++;
  }
  return false;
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
