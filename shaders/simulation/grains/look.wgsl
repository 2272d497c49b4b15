// The part of a sprite's look that a carrier's grains share.

#include "../include/wetness.wgsl"

// Scales a normal's vertical component, so that slopes are lit as if steeper. That makes up for the shadows that grains
// cast on each other.
const RELIEF = 0.65;

fn octahedral(v: vec3f) -> vec2f {
  let folded = v.xz / (abs(v.x) + abs(v.y) + abs(v.z) + 1e-9);
  let below = (1.0 - abs(folded.yx)) * select(vec2f(-1.0), vec2f(1.0), folded >= vec2f(0.0));
  return 0.5 + 0.5 * select(below, folded, v.y >= 0.0);
}

// The normal is flipped upwards: falling or overhanging material has its free side below, but is seen from above.
fn carrierLook(facing: vec3f, material: u32, wetness: f32) -> u32 {
  let up = -frame.down;
  let rise = dot(facing, up);
  let normal = facing + (0.05 + RELIEF * abs(rise) - rise) * up + vec3f(0.0, 1e-3, 0.0);
  let fields = vec3u(round(vec3f(62.0 * octahedral(normal), 15.0 * darkening(wetness)))) << vec3u(0u, 6u, 12u);
  return fields.x | fields.y | fields.z | (material << 16u);
}
