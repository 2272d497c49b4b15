// A carrier is a particle near the surface, whose grains are moved and drawn. It sums up the material around it, so
// that a grain need look at no particle.

#include "grain.wgsl"

// Values of `Carrier.state`.
const NEWLY_EXPOSED = 0u;
const MOVING = 1u;
// Neither it nor any neighbour is moving.
const STILL = 2u;

// The grains of a carrier are shared among threads, at most this many to each.
const GRAINS_PER_THREAD = 8u;

// The arguments of three indirect dispatches, and the numbers of carriers. Lively ones are listed from the start of
// `carriers`, and sleeping ones from its end.
struct GrainWork {
  fitGroups: vec3u,
  awake: u32,
  moveGroups: vec3u,
  sleeping: u32,
  showGroups: vec3u,
}

fn threadIndex(thread: vec3u, groups: vec3u) -> u32 {
  return thread.y * groups.x * WORKGROUP_SIZE + thread.x;
}

struct Carrier {
  particle: u32,
  state: u32,
  // The low three bytes of its sprites' look: an octahedral normal in twice six bits, wetness in four, and the material.
  look: u32,
  // From 0 among others to 1 on its own.
  isolation: f32,
  // Column k is the change of velocity along axis k.
  flow: mat3x3f,
  // What held the particle back from free fall during the frame. A loose grain does not feel it.
  support: vec3f,
  // The surface: which way it faces, how far off it is, and how it curves. `outward` is short where it is far off.
  outward: vec3f,
  depth: f32,
  curvature: f32,
}

// With all but its integers in half precision.
struct PackedCarrier {
  particle: u32,
  stateAndLook: u32,
  flowX: vec2u,
  flowY: vec2u,
  flowZ: vec2u,
  support: vec2u,
  outward: vec2u,
}

fn packCarrier(carrier: Carrier) -> PackedCarrier {
  return PackedCarrier(
    carrier.particle,
    (carrier.state << 24u) | carrier.look,
    packHalves(carrier.flow[0], carrier.isolation),
    packHalves(carrier.flow[1], carrier.curvature),
    packHalves(carrier.flow[2], 0.0),
    packHalves(carrier.support, 0.0),
    packHalves(carrier.outward, carrier.depth),
  );
}

fn unpackCarrier(packed: PackedCarrier) -> Carrier {
  let x = unpackHalves(packed.flowX);
  let y = unpackHalves(packed.flowY);
  let outward = unpackHalves(packed.outward);
  let flow = mat3x3f(x.xyz, y.xyz, unpackHalves(packed.flowZ).xyz);
  let word = packed.stateAndLook;
  return Carrier(packed.particle, word >> 24u, word & 0xffffffu, x.w, flow, unpackHalves(packed.support).xyz, outward.xyz, outward.w, y.w);
}

// How far below the surface a point lies, given its offset from the carrier.
fn depthAt(carrier: Carrier, offset: vec3f) -> f32 {
  return carrier.depth - dot(offset, carrier.outward + carrier.curvature * offset);
}

// A grain at rest keeps its look, but goes on drying.
fn restingLook(packed: PackedGrain, look: u32) -> u32 {
  return insertBits(packed.velocityYZ, look >> 12u, 12u, 4u);
}

fn threadsPerCarrier() -> u32 {
  return (grainsDrawn() + GRAINS_PER_THREAD - 1u) / GRAINS_PER_THREAD;
}
