// Walks the cells around a point as nine rows, each one run of sorted particles.

#include "grid.wgsl"

const ROWS = 9u;

// A row at the end of the table goes on at its start, so `end` may pass the particle count: see `wrapped`.
struct Row {
  begin: u32,
  end: u32,
}

var<storage, read> bucketStarts: array<u32>;

// The y and z of a row's cells.
fn laneOf(position: vec3f, row: u32) -> vec2f {
  let layer = floor((f32(row) + 0.5) / 3.0);
  return floor(position.yz / CELL.yz) + vec2f(f32(row) - 3.0 * layer, layer) - 1.0;
}

// The cells of a lane that come within `reach` of an x.
fn rowAlong(lane: vec2f, x: f32, reach: f32, count: u32) -> Row {
  let ends = vec2i(floor((x + vec2f(-reach, reach)) / CELL.x));
  let first = bucketOf(vec3i(ends.x, vec2i(lane)));
  let last = first + u32(ends.y - ends.x) + 1u;
  return Row(bucketStarts[first], bucketStarts[last & frame.cellMask] + select(0u, count, last > frame.cellMask));
}

// It reaches a little further, since particles are not quite at their forecasts.
fn rowAround(position: vec3f, row: u32, count: u32) -> Row {
  return rowAlong(laneOf(position, row), position.x, SUPPORT + 0.5, count);
}

fn wrapped(index: u32, count: u32) -> u32 {
  return min(index, index - count);
}
