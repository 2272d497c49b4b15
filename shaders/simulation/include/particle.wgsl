// A particle's state is split by access pattern. Neighbours read `points` in one pass of a substep and `stresses` in
// the other, 32 bytes each. No neighbour reads `particles`. All three are kept sorted by cell.

#include "frame.wgsl"

const MAX_CONTACTS = 4u;

// Bits of `Particle.flags`.
const DEAD = 1u;
// Inside a solid collider, and on its way out.
const TRAPPED = 2u;
// Its grains have left their home positions, and are stored.
const GRAINS_LOOSE = 4u;
// It is frozen until the next neighbour rebuild, and has no neighbours or contacts listed. See simulation/sleep.wgsl.
const ASLEEP = 8u;
// It touches a body whose load is measured, and so may not sleep.
const LOADS_BODY = 16u;
// It has enough neighbours not to be spray.
const IN_BULK = 32u;
// Its wetness comes from the liquid around it, and will drain when that liquid leaves.
const IMMERSED = 64u;
// It is granular, and not buried.
const AT_SURFACE = 128u;
// The bits from this one up hold the rest timer and pressure level of rest.wgsl.
const FLAG_BITS = 8u;

// The radius of the contact search. It exceeds the distance that grains stray from their particle.
const CONTACT_REACH = 2.3;
// How far a particle may travel before its contacts are stale. Contacts approximate curved walls by planes.
const STALE_TRAVEL = 1.1;

// The number of consecutive particles in a chunk of the active list.
const CHUNK_SIZE = 8u;

struct Point {
  position: vec3f,
  mass: f32,
  // The velocity, extrapolated a little into the next substep: see EXTRAPOLATION.
  velocity: vec3f,
  // Zero for a liquid, and never for a granular particle. Use the accessors below.
  phaseAndOutward: u32,
}

fn isGranular(point: Point) -> bool {
  return point.phaseAndOutward != 0u;
}

// The outward surface normal at a granular particle, which shrinks to zero where the particle is buried. The last
// component is 1 once the normal has been measured, and 0 before.
fn outwardOf(point: Point) -> vec4f {
  return unpack4x8snorm(point.phaseAndOutward);
}

// The `phaseAndOutward` of a granular particle.
fn granularFacing(outward: vec3f) -> u32 {
  return pack4x8snorm(vec4f(outward, 1.0));
}

// A symmetric tensor.
struct Tensor {
  // xx, yy and zz.
  diagonal: vec3f,
  // yz, zx and xy.
  shear: vec3f,
}

fn scaled(tensor: Tensor, scale: f32) -> Tensor {
  return Tensor(scale * tensor.diagonal, scale * tensor.shear);
}

fn times(tensor: Tensor, v: vec3f) -> vec3f {
  return tensor.diagonal * v + tensor.shear.zxy * v.yzx + tensor.shear.yzx * v.zxy;
}

// The stress tensor, which warm-starts the next substep. Without that a pile would not stand. It is stored with a
// packed copy of the particle's position, so that the pass that reads it is free to overwrite `points`.
struct Stress {
  diagonal: vec3f,
  placeXY: u32,
  shear: vec3f,
  placeZ: u32,
}

// The packed position is modulo this length, in 16 bits per axis. That is enough to recover the offset to a neighbour.
const PLACE_PERIOD = 16.0;

fn stressAt(position: vec3f, tensor: Tensor) -> Stress {
  let place = vec3u(fract(position / PLACE_PERIOD) * 65536.0) << vec3u(16u);
  return Stress(tensor.diagonal, place.x | (place.y >> 16u), tensor.shear, place.z);
}

// Exactly antisymmetric: swapping the two particles negates it.
fn offsetBetween(start: Stress, end: Stress) -> vec3f {
  let xy = end.placeXY - start.placeXY;
  return vec3f(vec3i(vec3u(xy, xy << 16u, end.placeZ - start.placeZ))) * (PLACE_PERIOD / 4294967296.0);
}

fn tensorOf(stress: Stress) -> Tensor {
  return Tensor(stress.diagonal, stress.shear);
}

struct Particle {
  // Between the two passes of a substep, this already includes damping, surface tension and force fields.
  velocity: vec3f,
  id: u32,
  // Four half floats, whose meanings depend on the kind of material. Use the accessors in attributes.wgsl.
  kindData: vec2u,
  // One more than the index of its block of grains, or 0 in a record that has never been used. Dead particles are
  // sorted to the end with their slots, and the next particles born into those records reuse them.
  slot: u32,
  material: u32,
  flags: u32,
  neighbourCount: u32,
  contactCount: u32,
  // How far it has gone since its contacts were found.
  travel: f32,
  // How exposed it is to air drag, from 0 (fully shielded) to 1.
  exposure: f32,
  // Density over rest density, less one.
  compression: f32,
  pressure: f32,
  // How much of the other phase overlaps it. Use the accessors in attributes.wgsl.
  otherPhase: f32,
}

// Whether a particle needs its neighbours and contacts found. Placing pebbles needs both, even for a sleeping particle.
fn isSearchedFor(flags: u32, material: u32) -> bool {
  return (flags & ASLEEP) == 0u || frame.isSurvey != 0u || materials[material].hasPebbles != 0u;
}

// Whether a particle's contacts must be found again before the next refresh interval.
fn isStale(travel: f32, velocity: vec3f) -> bool {
  return travel + frame.refreshInterval * length(velocity) >= STALE_TRAVEL;
}

// A collider's surface near a particle, taken as a plane until the next search.
struct Contact {
  normal: vec3f,
  // Signed distance from the particle's centre.
  gap: f32,
  body: u32,
  // The coefficient of friction. A value of −1 − μ means that it is derived from the material's, and is at least μ.
  friction: f32,
  // Less than 1 where a nearer contact already represents the same wall.
  weight: f32,
  // Zero if the wall is known to be stationary. Use the accessors below.
  motion: u32,
}

fn isWallMoving(wall: Contact) -> bool {
  return wall.motion != 0u;
}

// Two unit vectors in the plane with this normal (Duff et al. 2017).
fn tangentsOf(n: vec3f) -> mat2x3f {
  let side = select(-1.0, 1.0, n.z >= 0.0);
  let a = -1.0 / (side + n.z);
  let b = n.x * n.y * a;
  return mat2x3f(vec3f(1.0 + side * n.x * n.x * a, side * b, -side * n.x), vec3f(b, side + n.y * n.y * a, -n.y));
}

// The `motion` of a wall whose surface slides along itself, as a belt's does. The lowest bit says that its body moves.
fn wallMotion(normal: vec3f, slide: vec3f, isBodyMoving: bool) -> u32 {
  if (all(slide == vec3f(0.0))) { return u32(isBodyMoving); }
  return pack2x16float(clamp(slide * tangentsOf(normal), vec2f(-6e4), vec2f(6e4))) | 1u;
}

fn slideOf(wall: Contact) -> vec3f {
  if (wall.motion <= 1u) { return vec3f(0.0); }
  return tangentsOf(wall.normal) * unpack2x16float(wall.motion & ~1u);
}

// How far a particle lies on a wall that is level enough to hold it, from 0 to 1.
fn restingOn(wall: Contact) -> f32 {
  return (1.0 - smoothstep(0.6, 1.0, wall.gap)) * smoothstep(0.3, 0.7, -dot(wall.normal, frame.down));
}

fn packHalves(v: vec3f, w: f32) -> vec2u {
  let halves = clamp(vec4f(v, w), vec4f(-6e4), vec4f(6e4));
  return vec2u(pack2x16float(halves.xy), pack2x16float(halves.zw));
}

fn unpackHalves(packed: vec2u) -> vec4f {
  return vec4f(unpack2x16float(packed.x), unpack2x16float(packed.y));
}

// Lists are interleaved, so that adjacent threads read adjacent memory.
fn listIndex(particle: u32, entry: u32) -> u32 {
  return entry * frame.capacity + particle;
}
