// A mote stands for a puff of dust. docs/air.md has the model.

#include "../../simulation/include/force-fields.wgsl"
#include "../../simulation/include/random.wgsl"

const MAX_MOTES = 8192u;
// The seconds after which a puff has spread too thin to follow.
const MOTE_LIFE = 12.0;
// The speed of the eddies that a wind has, over its own.
const GUSTINESS = 0.1;

struct Mote {
  position: vec3f,
  // Seconds left. It is zero for one that is not in the air.
  life: f32,
  velocity: vec3f,
  // Of its solid.
  density: f32,
  // The air's velocity around it, less the wind.
  eddy: vec3f,
  // Three bytes of sRGB, as a whole number.
  color: f32,
}

struct DustSettings {
  // The spacing.
  metres: f32,
  intensity: f32,
  // The time in which a mote takes up the air's velocity, over its density.
  response: f32,
  turbulence: f32,
  eddyTime: f32,
  // Frames so far.
  tick: u32,
  // One mote in this many is drawn.
  stride: u32,
}

var<uniform> dustSettings: DustSettings;

// Three numbers from 0 to 1, that differ for each index, purpose and frame.
fn randomFor(index: u32, purpose: u32) -> vec3f {
  return random3(vec3u(index, dustSettings.tick, 8u * frame.seed + purpose));
}

// The velocity of a new eddy: three normal deviates, by the method of Box and Muller (1958).
fn freshEddy(index: u32, wind: vec3f) -> vec3f {
  let normal = sqrt(-2.0 * log(1.0 - randomFor(index, 0u))) * cos(6.2831853 * randomFor(index, 1u));
  return (dustSettings.turbulence + GUSTINESS * length(wind)) * normal;
}
