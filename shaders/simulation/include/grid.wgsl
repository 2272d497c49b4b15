// An unbounded grid of cells as wide as the kernel, hashed into `frame.cellMask + 1` buckets.

#include "frame.wgsl"
#include "kernel.wgsl"

// The R2 low-discrepancy sequence (Roberts 2018) as 32-bit fractions. As strides for y and z they spread any shape
// evenly over the table, and keep the 27 cells around a cell in 27 different buckets.
const ROW_STRIDES = vec2u(0xc13fa9a9u, 0x91e10da5u);

fn cellOf(position: vec3f) -> vec3i {
  return vec3i(floor(position / SUPPORT));
}

// Cells that follow each other along x get buckets that follow each other.
fn bucketOf(cell: vec3i) -> u32 {
  let strides = ROW_STRIDES >> vec2u(countLeadingZeros(frame.cellMask));
  return (u32(cell.x) + dot(vec2u(cell.yz), strides)) & frame.cellMask;
}

// The dead go in one more bucket, after the table.
fn deadBucket() -> u32 {
  return frame.cellMask + 1u;
}
