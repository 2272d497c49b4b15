// Declarations shared by the passes that change a particle's scalar attributes.

#include "../../simulation/include/rest.wgsl"
#include "attributes.wgsl"

// Values of `Thermal.conversion`.
const INERT = 0u;
const BURNS = 1u;
const DISSOLVES = 2u;

const ZERO_CELSIUS = 273.15;

// A material's thermal properties. These form a uniform array, so the size must stay a multiple of 16 bytes.
struct Thermal {
  temperature: f32,
  density: f32,
  // In J/(m³·K).
  heatCapacity: f32,
  conductivity: f32,
  // For a liquid, that of its dye and solute. For grains, that of their conversion.
  diffusivity: f32,
  viscosity: f32,
  stiffening: f32,
  grainSize: f32,
  // These mirror `Conversion` in plugin/simulation/particles/materials.ts. `activation` is the activation energy
  // divided by the gas constant.
  conversion: u32,
  capacity: f32,
  surfaceRate: f32,
  activation: f32,
  heat: f32,
  padding: vec2f,
}

struct ScalarSettings {
  // The spacing, in metres.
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

// A particle's working state in a frame, between its own changes and the pair exchange. Indexed like `particles`.
struct Parcel {
  values: Scalars,
  // In J/(m³·K). Zero marks a dead particle.
  heatCapacity: f32,
  material: u32,
  // What a granular particle passes to liquid in this frame, per unit of kernel weight: heat per degree of temperature
  // difference, and mass per unit of the liquid's spare capacity.
  conductance: f32,
  release: f32,
}

var<uniform> sorted: Sorted;
var<uniform> scalarSettings: ScalarSettings;
var<uniform> thermals: array<Thermal, MAX_MATERIALS>;

// 1 − exp(−exponent): the fraction of a difference that exponential relaxation removes. Small exponents use the series.
fn relaxed(exponent: f32) -> f32 {
  return select(1.0 - exp(-exponent), exponent * (1.0 - 0.5 * exponent), exponent < 0.01);
}

// Restarts the rest timer in a particle's flags, after it has been disturbed.
fn withRestTimeCleared(flags: u32) -> u32 {
  return insertBits(flags, 0u, FLAG_BITS, TICK_BITS);
}
