// For a pass that applies a force between the two passes of a substep.

#include "../neighbours/active-list.wgsl"
#include "bindings.wgsl"

var<storage, read_write> points: array<Point>;

fn accelerate(i: u32, acceleration: vec3f) {
  let change = frame.substepTime * acceleration;
  particles[i].velocity += change;
  // `integrate` extrapolates from the velocity that was just changed. This makes the change count in that all the same.
  points[i].velocity += (1.0 + EXTRAPOLATION / EXTRAPOLATION_MEMORY) * change;
}
