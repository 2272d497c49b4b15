// A particle's scalar attributes. Unlike the rest of the simulation these are in SI, with temperatures in °C.
// docs/heat.md has the models.

#include "../../simulation/include/particle.wgsl"

// Indexed by a particle's slot, so that the sort need not move them.
struct Scalars {
  // a is the dye fraction, and rgb is that times the dye's absorbance in each channel. Dyes then mix subtractively.
  dye: vec4f,
  temperature: f32,
  concentration: f32,
  // The fraction of its mass that has not burnt or dissolved.
  remaining: f32,
  // The area exposed to the air, in spacings squared.
  exposedArea: f32,
}

// A particle with less `remaining` than this is spent. Its grains are then down to a fiftieth of their diameter.
const SPENT_FRACTION = 8e-6;
// The exposed area of a particle with no neighbours.
const FULL_EXPOSED_AREA = 5.0;

// The diameter of a particle's grains, as a fraction of their original diameter.
fn grainScale(values: Scalars) -> f32 {
  return pow(max(values.remaining, 1e-9), 1.0 / 3.0);
}

// From 0, where a hot body first shows red, to 1, where it is yellow.
fn glowOf(values: Scalars) -> f32 {
  return saturate((values.temperature - 500.0) / 700.0);
}

// Grains are drawn at full size until they have nearly gone, since the grains behind them are not drawn.
fn drawnScale(values: Scalars) -> f32 {
  return saturate(grainScale(values) / 0.35);
}
