// An unbounded grid, hashed into `frame.cellMask + 1` buckets. A particle is filed by its forecast: where it will be
// some way into the round.

#include "../include/kernel.wgsl"
#include "../include/particle.wgsl"

// Cells are short along x, so that a row of them can be cut close to what a kernel reaches.
const CELL = vec3f(1.0, SUPPORT, SUPPORT);

// The R2 low-discrepancy sequence (Roberts 2018) as 32-bit fractions. As strides for y and z they spread any shape
// evenly over the table, and keep the nine rows around a cell apart.
const ROW_STRIDES = vec2u(0xc13fa9a9u, 0x91e10da5u);

// Looking ahead finds the neighbours that are on their way. Looking much further loses those that a fast particle is
// still leaving, and it is shot out from among the rest.
const FORECAST_SHARE = 0.35;

fn forecastOf(point: Point) -> vec3f {
  return point.position + FORECAST_SHARE * frame.rebuildInterval * point.velocity;
}

fn cellOf(position: vec3f) -> vec3i {
  return vec3i(floor(position / CELL));
}

// Cells that follow each other along x get buckets that follow each other.
fn bucketOf(cell: vec3i) -> u32 {
  let strides = ROW_STRIDES >> vec2u(frame.cellShift);
  return (u32(cell.x) + dot(vec2u(cell.yz), strides)) & frame.cellMask;
}

// The dead go in one more bucket, after the table.
fn deadBucket() -> u32 {
  return frame.cellMask + 1u;
}
