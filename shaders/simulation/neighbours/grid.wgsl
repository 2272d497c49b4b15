// An unbounded grid, hashed into `frame.cellMask + 1` buckets. A particle is binned by its forecast: its predicted
// position part of the way through the rebuild interval.

#include "../include/kernel.wgsl"
#include "../include/particle.wgsl"

// Cells are short along x, so that a row of them can be trimmed closely to the kernel's support.
const CELL = vec3f(1.0, SUPPORT, SUPPORT);

// The R2 low-discrepancy sequence (Roberts 2018) as 32-bit fractions. As strides for y and z they spread any shape
// evenly over the table, and keep the nine rows around a cell apart.
const ROW_STRIDES = vec2u(0xc13fa9a9u, 0x91e10da5u);

// How far through the rebuild interval the forecast is. Looking ahead finds neighbours that are approaching. Looking
// much further misses those that a fast particle has yet to leave, and it is then ejected from among them.
const FORECAST_SHARE = 0.35;

fn forecastOf(point: Point) -> vec3f {
  return point.position + FORECAST_SHARE * frame.rebuildInterval * point.velocity;
}

fn cellOf(position: vec3f) -> vec3i {
  return vec3i(floor(position / CELL));
}

// Consecutive cells along x map to consecutive buckets.
fn bucketOf(cell: vec3i) -> u32 {
  let strides = ROW_STRIDES >> vec2u(frame.cellShift);
  return (u32(cell.x) + dot(vec2u(cell.yz), strides)) & frame.cellMask;
}

// Dead particles go in one extra bucket, after the table.
fn deadBucket() -> u32 {
  return frame.cellMask + 1u;
}
