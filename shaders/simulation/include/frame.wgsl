// What every simulation kernel is told. Shaders work in the simulation's own units: a length of 1 is the spacing,
// a mass of 1 is a particle of water, and time is in seconds.

#include "../../gpu/threads.wgsl"

const MAX_MATERIALS = 256u;
const INFINITY = 1e30;

// The stress of a material that bears shear answers velocities that are foreseen: ahead by this share of their last
// change, and this share of how far ahead they last were. That damps ringing, and the memory damps slow rings too.
const EXTRAPOLATION = 0.6;
const EXTRAPOLATION_MEMORY = 0.7;

// Constant through one frame. A frame is divided into rounds, each with one neighbour search; a round into legs, before
// each of which particles may look for contacts; and a leg into substeps.
struct Frame {
  gravity: vec3f,
  substepTime: f32,
  airVelocity: vec3f,
  rebuildInterval: f32,
  boundsMin: vec3f,
  frameTime: f32,
  boundsMax: vec3f,
  // No particle goes faster.
  speedLimit: f32,
  // World position = origin + spacing · position.
  origin: vec3f,
  spacing: f32,
  // The direction of gravity, or zero. Past `floorDepth` along it there is nothing left to hit.
  down: vec3f,
  floorDepth: f32,
  // The square of a liquid's speed of sound.
  stiffness: f32,
  // The fastest that an overlap is pushed apart, and the most pressure over density that is spent on it.
  recoverySpeed: f32,
  recoveryHead: f32,
  // Per second: how quickly jitter between neighbours is damped.
  artificialViscosity: f32,
  // Maps a position to its slab along each axis: see placement.wgsl.
  slabOrigin: vec3f,
  cellMask: u32,
  slabScale: vec3f,
  capacity: u32,
  spawnCount: u32,
  instanceCount: u32,
  bodyCount: u32,
  grainsPerParticle: u32,
  seed: u32,
  number: u32,
  fieldCount: u32,
  // One grain in this many is moved and drawn.
  grainStride: u32,
  // As drawn.
  grainWidth: f32,
  // Set in a frame that only looks at the particles: it drains none, and puts their grains back home.
  isSurvey: u32,
  // The longest leg.
  refreshInterval: f32,
  // The leading zeros of `cellMask`.
  cellShift: u32,
  wakeRegionCount: u32,
  // Wetness lost in a second.
  dryingRate: f32,
  // Set in a frame in which all the material is at rest, and only bodies move.
  isDormant: u32,
}

// An array of these is uniform, so their size must stay a multiple of 16 bytes.
struct Material {
  mass: f32,
  isGranular: u32,
  // Whether it carries shear stress: every granular material, and liquids thick enough for that to show.
  hasShear: u32,
  // The tangent of the angle of internal friction.
  friction: f32,
  // The shear that it bears under no pressure: for a liquid, its yield stress. And what dampness adds to that.
  cohesion: f32,
  dampCohesion: f32,
  // The share of a granular particle that is solid, and the inverse of the size of its real grains.
  packing: f32,
  fineness: f32,
  viscosity: f32,
  surfaceTension: f32,
  // sRGB and opacity, a byte each.
  color: u32,
  // Whether it is drawn as copies of a mesh, in place of grains.
  hasPebbles: u32,
}

struct Sorted {
  // Particles alive at the last sort. They come first in every particle buffer.
  count: u32,
  // Sorts so far.
  sortNumber: u32,
}

var<uniform> frame: Frame;
var<uniform> materials: array<Material, MAX_MATERIALS>;

// Whether walls bear a material's shear stress as neighbours do, without slip. The rest feel friction there.
fn isSticky(material: Material) -> bool {
  return material.hasShear > material.isGranular;
}

// Whether a point has fallen past every collider, so that its speed no longer matters to the time step.
fn isFallingAway(position: vec3f) -> bool {
  return dot(position, frame.down) > frame.floorDepth;
}

// Safe for a vector of no length.
fn direction(v: vec3f) -> vec3f {
  return v * inverseSqrt(dot(v, v) + 1e-12);
}

// By its bits, since a compiler may assume that floats are finite.
fn isFinite(v: vec3f) -> bool {
  return all((bitcast<vec3u>(v) & vec3u(0x7f800000u)) != vec3u(0x7f800000u));
}
