// Every granular particle carries a block of fine grains, stored relative to it. So grains need no neighbour search
// and cannot clump. While a particle is buried its grains sit at home positions, and cost nothing.

#include "../include/draw.wgsl"
#include "../include/particle.wgsl"
#include "../include/random.wgsl"

// Home positions fill a ball of this radius. Balls of neighbouring particles overlap and leave no gap.
const HOME_RADIUS = 0.9;
// A grain that strays further from its particle starts again near it.
const LEASH = 1.7;
const OFFSET_RANGE = 2.0;
// A grain's centre comes no nearer to a wall.
const GRAIN_CLEARANCE = 0.06;

// Position and velocity, both relative to the particle.
struct Grain {
  offset: vec3f,
  velocity: vec3f,
}

// A grain at rest has no velocity to store. It has RESTING in place of x, and its sprite's look in place of y and z.
struct PackedGrain {
  offsetXY: u32,
  offsetZVelocityX: u32,
  velocityYZ: u32,
}

// A half-precision NaN, in the upper half of a word.
const RESTING = 0x7fff0000u;

// A particle near the surface, whose grains are moved and drawn.
struct Carrier {
  // What held the particle back from free fall during the frame. A loose grain does not feel it.
  support: vec3f,
  particle: u32,
  // From 0 among others to 1 on its own.
  loneliness: f32,
  // One of the three below.
  state: u32,
}

const UNEARTHED = 0u;
const MOVING = 1u;
// Neither it nor any neighbour is moving.
const STILL = 2u;

// In spacings per second: slower than this is at rest.
const REST_SPEED = 0.25;

// Never zero: see `Trial.outward`.
fn packOutward(outward: vec3f) -> u32 {
  return pack4x8snorm(vec4f(outward, 1.0));
}

fn isResting(packed: PackedGrain) -> bool {
  return (packed.offsetZVelocityX & RESTING) == RESTING;
}

fn packGrain(grain: Grain) -> PackedGrain {
  let offset = grain.offset / OFFSET_RANGE;
  let velocity = clamp(grain.velocity, vec3f(-6e4), vec3f(6e4));
  return PackedGrain(
    pack2x16snorm(offset.xy),
    pack2x16snorm(vec2f(offset.z, 0.0)) | pack2x16float(vec2f(0.0, velocity.x)),
    pack2x16float(velocity.yz),
  );
}

fn unpackGrain(packed: PackedGrain) -> Grain {
  let offset = OFFSET_RANGE * vec3f(unpack2x16snorm(packed.offsetXY), unpack2x16snorm(packed.offsetZVelocityX).x);
  if (isResting(packed)) { return Grain(offset, vec3f(0.0)); }
  return Grain(offset, vec3f(unpack2x16float(packed.offsetZVelocityX & 0xffff0000u).y, unpack2x16float(packed.velocityYZ)));
}

// How many of a particle's grains are moved and drawn. With none, the particle itself is drawn.
fn grainsDrawn() -> u32 {
  return max(frame.grainsPerParticle / frame.grainStride, 1u);
}

fn grainIndex(slot: u32, k: u32) -> u32 {
  return (slot - 1u) * frame.grainsPerParticle + k;
}

// Maps the unit cube evenly onto the unit ball.
fn inBall(cube: vec3f) -> vec3f {
  let height = 2.0 * cube.x - 1.0;
  let angle = 6.2831853 * (cube.y - 0.5);
  let direction = vec3f(sqrt(max(1.0 - height * height, 0.0)) * vec2f(cos(angle), sin(angle)), height);
  return pow(max(cube.z, 1e-6), 1.0 / 3.0) * direction;
}

// The R3 low-discrepancy sequence (Roberts 2018), shifted for each particle: even, yet without a pattern.
fn homeOffset(id: u32, k: u32) -> vec3f {
  const STEP = vec3f(0.8191725, 0.6710436, 0.5497005);
  return HOME_RADIUS * inBall(fract(random3(vec3u(id, frame.seed, 0u)) + f32(k) * STEP));
}
