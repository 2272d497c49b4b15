// How much of a particle is open to the air.

#include "../../simulation/include/attributes.wgsl"
#include "../../simulation/include/kernel.wgsl"
#include "attributes.wgsl"
#include "pairs.wgsl"

// The pull of its neighbours, by the kernel's gradient, up to which a particle is buried; and that on a flat surface.
const PULL = vec2f(0.15, 0.5);
// A sheet or a lone particle is pulled no way, but lacks density: from the first of these, to the second when alone.
const LACK = vec2f(0.15, 0.67);
// A wall that is nearer than this covers a side.
const COVERING_GAP = 0.9;

// Liquid is sparse among grains, which make up for that.
fn pullOf(i: u32, j: u32, gap: f32) -> vec3f {
  let share = select(f32(!isGranular(points[i])) * materials[particles[j].material].packing, 1.0, isGranular(points[i]) == isGranular(points[j]));
  return share * kernelGradient(forecasts[j] - forecasts[i], gap);
}

// The share of it that the other phase does not cover.
fn uncovered(i: u32) -> f32 {
  if (!isGranular(points[i])) { return saturate(1.0 - 2.0 * solidFractionOf(i)); }
  return 1.0 - wetnessOf(i) * f32((particles[i].flags & IMMERSED) != 0u);
}

// For one that is awake, from the sum of `pullOf` over its neighbours.
fn exposedAreaOf(i: u32, pullOfNeighbours: vec3f) -> f32 {
  var pull = pullOfNeighbours;
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let wall = contacts[listIndex(i, k)];
    if (wall.gap < COVERING_GAP) { pull -= wall.weight * max(dot(pull, wall.normal), PULL.y) * wall.normal; }
  }
  let lack = saturate((-particles[i].compression - LACK.x) / (LACK.y - LACK.x));
  return uncovered(i) * clamp((length(pull) - PULL.x) / (PULL.y - PULL.x), FULL_EXPOSED_AREA * lack, FULL_EXPOSED_AREA);
}
