// Whether a particle is at rest: it has been slow for a while, and under a steady pressure if it is granular.

#include "particle.wgsl"

// The upper bits of `Particle.flags` hold a rest timer, in ticks for which the particle has been still. Above that is
// its quantised pressure, or level, when the timer started.
const TICK_BITS = 14u;
const LEVEL_BITS = 10u;
const TICKS_PER_SECOND = 4096.0;

// x is the speed below which a particle is still, as a fraction of the speed of a fall through one spacing. y is the
// seconds for which it must stay still to be at rest. Some particles of a thin liquid always jitter, so its threshold
// is loose and its mean speed is checked too (`Summary.agitation`). A thick liquid creeps, so its threshold is tight.
const GRANULAR_REST = vec2f(0.01, 0.4);
const THIN_REST = vec2f(0.1, 1.5);
const THICK_REST = vec2f(0.0005, 1.0);

// A pressure is steady while it changes by less than STEADY_SHARE of the sum of itself and the hydrostatic pressure at
// a depth of STEADY_DEPTH spacings.
const STEADY_SHARE = 0.05;
const STEADY_DEPTH = 30.0;
// The number of pressure levels in that tolerance.
const STEADY_LEVELS = 8.0;

fn restThresholdsOf(material: u32) -> vec2f {
  let ofLiquid = select(THIN_REST, THICK_REST, materials[material].hasShear != 0u);
  return select(ofLiquid, GRANULAR_REST, materials[material].isGranular != 0u);
}

// Below 1 for a particle that is slow enough to be still.
fn speedRatioSquared(velocity: vec3f, material: u32) -> f32 {
  let share = restThresholdsOf(material).x;
  return dot(velocity, velocity) / (share * share * 2.0 * length(frame.gravity) + 1e-20);
}

// Always false without gravity, since nothing then comes to rest.
fn isSlow(velocity: vec3f, material: u32) -> bool {
  return speedRatioSquared(velocity, material) < 1.0 && any(frame.gravity != vec3f(0.0));
}

// The seconds for which a particle has been still.
fn restTimeOf(flags: u32) -> f32 {
  return f32(extractBits(flags, FLAG_BITS, TICK_BITS)) / TICKS_PER_SECOND;
}

fn isUnsettled(flags: u32, material: u32) -> bool {
  return restTimeOf(flags) < restThresholdsOf(material).y;
}

fn pressureLevelOf(pressure: f32, material: u32) -> f32 {
  let depth = abs(pressure) / (materials[material].mass * length(frame.gravity) + 1e-20);
  let level = STEADY_LEVELS / STEADY_SHARE * log(1.0 + depth / STEADY_DEPTH);
  return min(f32(materials[material].isGranular) * level, f32((1u << LEVEL_BITS) - 1u));
}

// Advances the rest timer in `flags` by one rebuild interval. Motion or a change of pressure restarts it.
fn withRestTime(flags: u32, isMoving: bool, level: f32) -> u32 {
  var stored = vec2u(extractBits(flags, FLAG_BITS, TICK_BITS), flags >> (FLAG_BITS + TICK_BITS));
  if (isMoving || abs(level - f32(stored.y)) > STEADY_LEVELS) { stored = vec2u(0u, u32(level)); }
  let ticks = min(stored.x + u32(ceil(TICKS_PER_SECOND * frame.rebuildInterval)), (1u << TICK_BITS) - 1u);
  return insertBits(flags, (stored.y << TICK_BITS) | ticks, FLAG_BITS, TICK_BITS + LEVEL_BITS);
}
