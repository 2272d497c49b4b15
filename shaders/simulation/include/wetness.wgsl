// What liquid in its pores does to granular material.

#include "particle.wgsl"

// The wetness that stays behind when liquid drains away.
const DRAINED_WETNESS = 0.3;
// Bridges of liquid form between grains over the first range of wetness, and are flooded over the second.
const BRIDGING = vec2f(0.0, 0.08);
const FLOODING = vec2f(0.55, 0.85);

// The share of `Material.dampCohesion` that it has.
fn dampness(wetness: f32) -> f32 {
  return saturate((wetness - BRIDGING.x) / (BRIDGING.y - BRIDGING.x)) * saturate((FLOODING.y - wetness) / (FLOODING.y - FLOODING.x));
}

// How wet it looks, from 0 to 1. The first water darkens it most.
fn darkening(wetness: f32) -> f32 {
  return sqrt(saturate(wetness / DRAINED_WETNESS));
}

fn isSubmerged(flags: u32, wetness: f32) -> bool {
  return (flags & IMMERSED) != 0u && wetness > FLOODING.x;
}
