// Decides how a granular particle is drawn. A mass of fine material is a mesh, and only what is loose shows its grains.

#include "../include/particle.wgsl"

// Real grains that are wider than one spacing over this are coarse, and are always drawn one by one.
const COARSE_FINENESS = 8.0;
// Over rest density: a moving particle is wholly loose below the first, and part of a mass above the second.
const LOOSE_DENSITIES = vec2f(0.55, 0.72);
// In spacings per second: a sparse particle comes loose over this range of speed.
const LOOSE_SPEEDS = vec2f(2.0, 10.0);
// Over rest density, on a floor: that of a lone particle, and that of one in a full single layer.
const LAYER_DENSITIES = vec2f(0.48, 0.86);
// Over this range of density, a particle on a floor goes from a thin patch to part of a mass.
const FOOT_DENSITIES = vec2f(0.7, 0.92);

fn isCoarse(material: Material) -> bool {
  return material.fineness < COARSE_FINENESS;
}

// Over rest density. A particle that has yet to take a substep has none measured, so its neighbours set a bound.
fn densityOf(particle: Particle) -> f32 {
  return min(1.0 + particle.compression, 0.5 + 0.08 * f32(particle.neighbourCount));
}

// From 0 to 1.
fn loosenessOf(particle: Particle) -> f32 {
  return (1.0 - smoothstep(LOOSE_DENSITIES.x, LOOSE_DENSITIES.y, densityOf(particle))) *
    smoothstep(LOOSE_SPEEDS.x, LOOSE_SPEEDS.y, length(particle.velocity));
}

// These three are for a particle on a floor. The first two are from 0 to 1.

fn patchinessOf(density: f32) -> f32 {
  return 1.0 - smoothstep(FOOT_DENSITIES.x, FOOT_DENSITIES.y, density);
}

fn layerOf(density: f32) -> f32 {
  return saturate((density - LAYER_DENSITIES.x) / (LAYER_DENSITIES.y - LAYER_DENSITIES.x));
}

fn patchThicknessOf(density: f32) -> f32 {
  return 0.6 * layerOf(density) * layerOf(density);
}
