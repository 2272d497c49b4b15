// Walks the 27 cells around a point as 9 rows of 3, each one run of sorted particles.
// The including file binds `bucketStarts`.

#include "grid.wgsl"

const ROWS = 9u;

// A row at the end of the table goes on at its start, so `end` may pass the particle count: see `wrapped`.
struct Row {
  begin: u32,
  end: u32,
}

fn rowAround(cell: vec3i, row: u32, count: u32) -> Row {
  let first = bucketOf(cell + vec3i(0, i32(row % 3u), i32(row / 3u)) - 1);
  let last = first + 3u;
  return Row(bucketStarts[first], bucketStarts[last & frame.cellMask] + select(0u, count, last > frame.cellMask));
}

fn wrapped(index: u32, count: u32) -> u32 {
  return select(index, index - count, index >= count);
}
