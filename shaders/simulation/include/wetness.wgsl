// The effects of pore liquid on granular material.

#include "particle.wgsl"

// The wetness that stays behind when liquid drains away.
const DRAINED_WETNESS = 0.3;
// Liquid bridges form between grains over the BRIDGING range of wetness, and are flooded over the FLOODING range.
const BRIDGING = vec2f(0.0, 0.08);
const FLOODING = vec2f(0.55, 0.85);

// The fraction of `Material.dampCohesion` that applies at a given wetness.
fn dampness(wetness: f32) -> f32 {
  return saturate((wetness - BRIDGING.x) / (BRIDGING.y - BRIDGING.x)) *
    saturate((FLOODING.y - wetness) / (FLOODING.y - FLOODING.x));
}

// How wet the material looks, from 0 to 1. It darkens fastest at low wetness.
fn darkening(wetness: f32) -> f32 {
  return sqrt(saturate(wetness / DRAINED_WETNESS));
}

fn isSubmerged(flags: u32, wetness: f32) -> bool {
  return (flags & IMMERSED) != 0u && wetness > FLOODING.x;
}
