// What the passes that change a particle's cargo share.

#include "../../simulation/include/rest.wgsl"
#include "attributes.wgsl"

// Values of `Thermal.conversion`.
const INERT = 0u;
const BURNS = 1u;
const DISSOLVES = 2u;

const ZERO_CELSIUS = 273.15;

// Of a material. An array of these is uniform, so their size must stay a multiple of 16 bytes.
struct Thermal {
  temperature: f32,
  density: f32,
  // Of a cubic metre.
  heatCapacity: f32,
  conductivity: f32,
  // Of what is in a liquid, or of what grains turn into.
  diffusivity: f32,
  viscosity: f32,
  stiffening: f32,
  grainSize: f32,
  // These are a `Conversion`. Its activation energy is over the gas constant.
  conversion: u32,
  capacity: f32,
  surfaceRate: f32,
  activation: f32,
  heat: f32,
  padding: vec2f,
}

struct ScalarSettings {
  // The spacing.
  metres: f32,
  airTemperature: f32,
  // Zero if the air takes no heat.
  airShare: f32,
  ventCount: u32,
  // The id of this frame's first spawn.
  firstId: u32,
  // One dyed particle in this many is drawn, or none for 0.
  puffStride: u32,
}

// A particle between a frame's own changes and its exchanges. These are in the particles' order.
struct Parcel {
  values: Scalars,
  // Of a cubic metre. It is zero for the dead.
  heatCapacity: f32,
  material: u32,
  // What grains pass to liquid in this frame, for each unit of the kernel: heat for each degree between them, and
  // mass for each unit of room that it has.
  conductance: f32,
  release: f32,
}

var<uniform> sorted: Sorted;
var<uniform> scalarSettings: ScalarSettings;
var<uniform> thermals: array<Thermal, MAX_MATERIALS>;

// The share of a difference that is evened out by something that would take `exponent` of it at its first rate.
fn relaxed(exponent: f32) -> f32 {
  return select(1.0 - exp(-exponent), exponent * (1.0 - 0.5 * exponent), exponent < 0.01);
}

// The flags of a particle that has just been disturbed.
fn withRestTimeCleared(flags: u32) -> u32 {
  return insertBits(flags, 0u, FLAG_BITS, TICK_BITS);
}
