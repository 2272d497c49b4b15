// A particle's state is split by who reads it. Neighbours read `points`, `trials` and `stresses`; only the particle
// itself reads `particles`. All four are kept sorted by cell.

#include "frame.wgsl"

// A particle at rest density has about 33 neighbours.
const MAX_NEIGHBOURS = 48u;
const MAX_CONTACTS = 4u;

// Bits of `Particle.flags`.
const DEAD = 1u;
// Inside a solid collider, and on its way out.
const TRAPPED = 2u;
// Its grains have left their home positions, and are stored.
const GRAINS_LOOSE = 4u;

struct Point {
  position: vec3f,
  mass: f32,
}

// The solver's current guess at the velocity with which the substep ends.
struct Trial {
  velocity: vec3f,
  // Zero for a liquid. A granular particle keeps its outward direction here, for its neighbours' grains to be lit by.
  outward: u32,
}

fn isGranular(trial: Trial) -> bool {
  return trial.outward != 0u;
}

// σ = deviator − pressure · I. It is kept from one substep to the next, which is what holds a pile up.
struct Stress {
  // The deviator's xx, yy and zz.
  diagonal: vec3f,
  pressure: f32,
  // The deviator's yz, zx and xy.
  shear: vec3f,
}

struct Particle {
  // During a substep: the velocity that it would have without stress and contacts.
  velocity: vec3f,
  id: u32,
  // The velocity that stress and contacts have given it during this frame.
  support: vec3f,
  // One more than the index of its block of grains; 0 in a record that has never been used. The dead are sorted to
  // the end with their slots, and the next particles born there take them over.
  slot: u32,
  material: u32,
  flags: u32,
  neighbourCount: u32,
  contactCount: u32,
  // How open it is to the air that it moves through, from 0 to 1.
  exposure: f32,
  // Density over rest density, less one.
  compression: f32,
  // The strain rate that a unit of its own stress causes in a second: the solver's diagonal.
  response: f32,
  // Only for drawing: how frothy a liquid is, from 0 to 1, or how many radians a pebble has turned.
  churn: f32,
}

// A collider's surface near a particle, taken as a plane until the next search.
struct Contact {
  normal: vec3f,
  // Signed distance from the particle's centre.
  gap: f32,
  body: u32,
  // Negative where it follows from the material.
  friction: f32,
  // Less than 1 where a nearer contact already stands for the same wall.
  weight: f32,
}

// Lists are interleaved, so that adjacent threads read adjacent memory.
fn listIndex(particle: u32, entry: u32) -> u32 {
  return entry * frame.capacity + particle;
}

// Where a particle's entries are, for a loop over them.
struct List {
  begin: u32,
  end: u32,
  stride: u32,
}

fn listOf(particle: u32, length: u32) -> List {
  return List(particle, listIndex(particle, length), frame.capacity);
}

fn stressTimes(stress: Stress, v: vec3f) -> vec3f {
  return (stress.diagonal - stress.pressure) * v + stress.shear.zxy * v.yzx + stress.shear.yzx * v.zxy;
}
