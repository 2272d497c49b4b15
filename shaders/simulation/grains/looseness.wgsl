// Decides how a granular particle is drawn. A mass of fine material is a mesh, and only what is loose shows its grains.

#include "../include/particle.wgsl"

// Real grains that are wider than one spacing over this are coarse, and are always drawn one by one.
const COARSE_FINENESS = 8.0;
// Over rest density: a moving particle is wholly loose below the first, and part of a mass above the second.
const LOOSE_DENSITIES = vec2f(0.55, 0.72);
// In spacings per second: a sparse particle comes loose over this range of speed.
const LOOSE_SPEEDS = vec2f(2.0, 10.0);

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
