// The gradient of the gas pressure, by finite differences.

#include "grid.wgsl"

var<storage, read> cells: array<Cell>;
var<storage, read> pressures: array<f32>;

fn pressureOf(n: u32) -> f32 {
  return select(pressures[n], 0.0, n == OUTSIDE);
}

// A central difference, or a one-sided difference next to a wall.
fn gradientOf(n: u32, place: vec3f) -> vec3f {
  var rise = vec3f(0.0);
  var run = vec3f(0.0);
  for (var side = 0u; side < 6u; side++) {
    if (has(cells[n].closed, side)) { continue; }
    rise += (pressureOf(neighbourNode(place, side)) - pressures[n]) * directionTo(side);
    run += NODE_GAP * abs(directionTo(side));
  }
  return rise / max(run, vec3f(NODE_GAP));
}
