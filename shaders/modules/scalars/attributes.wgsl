// What a particle carries beside its motion. Unlike the rest of the simulation this is in SI, with temperatures in °C.
// docs/heat.md has the models.

#include "../../simulation/include/particle.wgsl"

// Kept by slot, so that sorting need not know of it.
struct Scalars {
  // The dyed share, and before it that times the dye's absorbance in each channel. Dyes then mix as inks do.
  dye: vec4f,
  temperature: f32,
  concentration: f32,
  // The share of its mass that has not burnt or dissolved.
  remaining: f32,
  // The area that it turns to the air, in spacings squared.
  exposedArea: f32,
}

// Its grains are down to a fiftieth of their size.
const GONE = 8e-6;
// That of a particle with no neighbours.
const FULL_EXPOSED_AREA = 5.0;

// Of a particle's grains, over what it was at first.
fn grainScale(values: Scalars) -> f32 {
  return pow(max(values.remaining, 1e-9), 1.0 / 3.0);
}

// From 0, where a hot body first shows red, to 1, where it is yellow.
fn glowOf(values: Scalars) -> f32 {
  return saturate((values.temperature - 500.0) / 700.0);
}
