// Finds the particles around one, asleep or not. Two always agree on whether they are a pair, and on how far apart
// they are, so what one gives the other gets. The including file binds `bucketStarts` and `forecasts`.

#include "../../simulation/include/rows.wgsl"

// Far enough inside the kernel's support that rounding cannot hide one from the other.
const PAIR_RADIUS = 1.95;

fn companyOf(i: u32, row: u32, count: u32) -> Row {
  return rowAlong(laneOf(forecasts[i], row), forecasts[i].x, SUPPORT, count);
}

// Zero if they are no pair.
fn gapBetween(i: u32, j: u32) -> f32 {
  let gap = distance(forecasts[i], forecasts[j]);
  return select(0.0, gap, gap < PAIR_RADIUS);
}
