// What a wind does to the surface of a bed.

#include "../../simulation/include/particle.wgsl"
#include "../../simulation/include/wetness.wgsl"

// The friction velocity over the wind's, as it is a metre above sand.
const FRICTION_SHARE = 0.06;
// Over water's.
const AIR_DENSITY = 0.0012;

// From 1 for dry grains to 0 for any that water binds.
fn drynessOf(wetness: f32) -> f32 {
  return saturate(1.0 - wetness / BRIDGING.y);
}

// The friction velocity at which grains start to move (Shao and Lu 2000). Fine ones cling, and coarse ones are heavy.
fn thresholdOf(material: Material, metres: f32) -> f32 {
  let clinging = 3e-4 / (1000.0 * metres * metres * metres);
  let weight = material.mass / material.packing * length(frame.gravity) / material.fineness;
  return sqrt(0.0123 * (weight + clinging * material.fineness) / AIR_DENSITY);
}

// The particles that a wind takes across a line one spacing long in a second (Lettau and Lettau 1978), by how
// much of the surface this particle is. A lee slope is sheltered.
fn driftOf(point: Point, material: Material, wind: vec3f, metres: f32) -> f32 {
  let along = wind - dot(wind, frame.down) * frame.down;
  let friction = FRICTION_SHARE * length(along);
  let excess = max(friction - thresholdOf(material, metres), 0.0);
  let coarseness = sqrt(metres / (material.fineness * 0.00025));
  let flux = 4.2 * coarseness * AIR_DENSITY * friction * friction * excess / (length(frame.gravity) * material.mass + 1e-9);
  let outward = outwardOf(point).xyz;
  return flux * smoothstep(0.25, 0.6, -dot(outward, frame.down)) * saturate(1.5 - 3.0 * dot(outward, direction(along)));
}
