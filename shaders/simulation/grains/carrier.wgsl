// A carrier is a granular particle near the surface, whose grains are moved and drawn. It holds a local fit of the flow
// and the surface around it, so that its grains need not read any particle.

#include "grain.wgsl"

// Values of `Carrier.state`.
const NEWLY_EXPOSED = 0u;
const MOVING = 1u;
// Neither it nor any neighbour is moving.
const STILL = 2u;

// The grains of a carrier are divided among threads, at most this many to each.
const GRAINS_PER_THREAD = 8u;

// The arguments of three indirect dispatches, and the numbers of carriers. Awake carriers are listed from the start of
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
  // The low three bytes of its sprites' `look`: an octahedral normal (2 × 6 bits), wetness (4) and the material (8).
  look: u32,
  // From 0 for a particle among others to 1 for a lone one.
  isolation: f32,
  // The velocity gradient. Column k is the derivative along axis k.
  flow: mat3x3f,
  // The particle's change of velocity during the frame, less that of free flight. An airborne grain does not share it.
  support: vec3f,
  // The free surface: its normal, the particle's depth below it, and its curvature. `outward` is shorter where the
  // surface is far away.
  outward: vec3f,
  depth: f32,
  curvature: f32,
}

// A `Carrier` with its floats in half precision.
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
    packHalves(carrier.outward, carrier.depth)
  );
}

fn unpackCarrier(packed: PackedCarrier) -> Carrier {
  let x = unpackHalves(packed.flowX);
  let y = unpackHalves(packed.flowY);
  let outward = unpackHalves(packed.outward);
  let flow = mat3x3f(x.xyz, y.xyz, unpackHalves(packed.flowZ).xyz);
  let word = packed.stateAndLook;
  return Carrier(
    packed.particle,
    word >> 24u,
    word & 0xffffffu,
    x.w,
    flow,
    unpackHalves(packed.support).xyz,
    outward.xyz,
    outward.w,
    y.w
  );
}

// How far below the surface a point lies, given its offset from the carrier.
fn depthAt(carrier: Carrier, offset: vec3f) -> f32 {
  return carrier.depth - dot(offset, carrier.outward + carrier.curvature * offset);
}

// A grain at rest keeps its stored look, except for the wetness bits, so that it goes on drying.
fn restingLook(packed: PackedGrain, look: u32) -> u32 {
  return insertBits(packed.velocityYZ, look >> 12u, 12u, 4u);
}

fn threadsPerCarrier() -> u32 {
  return (grainsDrawn() + GRAINS_PER_THREAD - 1u) / GRAINS_PER_THREAD;
}
