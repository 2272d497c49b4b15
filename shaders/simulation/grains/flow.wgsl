// Moves the grains of visible particles, once a frame, and writes a sprite for each.
//
// Where the coarse material is dense a grain goes with it. Where it is thin the grain falls (Ihmsen et al. 2013).

#include "../include/kernel.wgsl"
#include "walls.wgsl"

// The density, over rest density, at which material carries grains: the level of the visible surface.
const SURFACE_FILL = 0.45;
// A grain that starts again gets this share of its particle's speed in a random direction, which frays a stream.
const SCATTER = 0.06;

// What is drawn for one grain.
struct Sprite {
  // In world space.
  position: vec3f,
  // Bytes: an octahedral normal in two, the material, and brightness.
  look: u32,
}

// The start of `GrainWork`: w is the number of carriers.
@group(0) @binding(2) var<uniform> grainWork: vec4u;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read> trials: array<Trial>;
@group(0) @binding(5) var<storage, read> particles: array<Particle>;
@group(0) @binding(6) var<storage, read> neighbours: array<u32>;
@group(0) @binding(7) var<storage, read> contacts: array<Contact>;
@group(0) @binding(8) var<storage, read> carriers: array<Carrier>;
@group(0) @binding(9) var<storage, read_write> grains: array<PackedGrain>;
@group(0) @binding(10) var<storage, read_write> sprites: array<Sprite>;

// The coarse material at a grain.
struct Surroundings {
  fill: f32,
  // Relative to the grain's particle.
  velocity: vec3f,
  outward: vec3f,
}

fn surroundingsOf(i: u32, offset: vec3f) -> Surroundings {
  let position = points[i].position + offset;
  let ownVelocity = trials[i].velocity;
  var around = Surroundings(kernel(length(offset)), vec3f(0.0), kernelGradient(offset, length(offset)));
  let list = listOf(i, particles[i].neighbourCount);
  for (var entry = list.begin; entry < list.end; entry += list.stride) {
    let j = neighbours[entry];
    let away = position - points[j].position;
    let distance = length(away);
    let weight = kernel(distance);
    around.fill += weight;
    around.velocity += weight * (trials[j].velocity - ownVelocity);
    around.outward += kernelGradient(away, distance);
  }
  around.velocity /= max(around.fill, 1e-6);

  // Make up for the part of the kernel that lies in a wall. A thin layer on a floor faces the way that the floor does.
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let contact = contacts[listIndex(i, k)];
    let nearness = saturate(1.0 - heightOverWall(contact, offset) / 1.2);
    around.fill /= 1.0 - 0.5 * contact.weight * nearness * nearness;
    around.outward += 2.0 * nearness * saturate(-dot(contact.normal, frame.down)) * contact.normal;
  }
  return around;
}

fn moved(carrier: Carrier, old: Grain, around: Surroundings) -> Grain {
  var velocity = select(old.velocity - carrier.support, around.velocity, around.fill > SURFACE_FILL);
  if (length(velocity) < REST_SPEED) { velocity = vec3f(0.0); }
  // Only just past the leash, the particle's contacts still cover it.
  let offset = old.offset + frame.frameTime * velocity;
  let leashed = offset * min(OFFSET_RANGE / (length(offset) + 1e-6), 1.0);
  return collided(carrier.particle, Grain(leashed, velocity), old.offset);
}

fn octahedral(direction: vec3f) -> vec2f {
  let folded = direction.xz / (abs(direction.x) + abs(direction.y) + abs(direction.z) + 1e-9);
  let below = (1.0 - abs(folded.yx)) * select(vec2f(-1.0), vec2f(1.0), folded >= vec2f(0.0));
  return 0.5 + 0.5 * select(below, folded, direction.y >= 0.0);
}

// A grain is lit by the surface that it lies in, tilted by a facet of its own, and is darker the deeper it lies.
fn lookOf(carrier: Carrier, k: u32, around: Surroundings) -> u32 {
  let i = carrier.particle;
  let quirk = random3(vec3u(particles[i].id, k, frame.seed));
  let outward = carrier.normal + 0.5 * around.outward;
  // What lies on the ground has its open side below, but is seen from above.
  let up = -frame.down;
  let normal = outward + (0.45 + max(-dot(outward, up), 0.0)) * up + 0.45 * (quirk - 0.5);
  let tone = random3(vec3u(k, frame.seed, particles[i].id)).x;
  let brightness = mix(0.72, 1.0, sqrt(tone)) * mix(1.0, 0.8, smoothstep(SURFACE_FILL, 1.0, around.fill));
  return pack4x8unorm(vec4f(octahedral(normal), f32(particles[i].material) / 255.0, brightness));
}

fn spriteAt(i: u32, offset: vec3f, look: u32) -> Sprite {
  return Sprite(frame.origin + frame.spacing * (points[i].position + offset), look);
}

fn updateGrain(carrier: Carrier, k: u32) -> Sprite {
  let i = carrier.particle;
  let stored = &grains[grainIndex(particles[i].slot, k)];
  var old = unpackGrain(*stored);
  if (carrier.state == STILL && isResting(*stored) && isClearOfWalls(i, old.offset)) {
    return spriteAt(i, old.offset, stored.velocityYZ);
  }

  let isNew = carrier.state == UNEARTHED;
  if (isNew || length(old.offset) > LEASH) {
    let key = vec3u(particles[i].id, k, frame.number);
    let offset = select(HOME_RADIUS * inBall(random3(key)), homeOffset(particles[i].id, k), isNew);
    old = Grain(placed(i, offset), SCATTER * length(particles[i].velocity) * inBall(random3(key.zxy)));
  }
  let around = surroundingsOf(i, old.offset);
  let grain = moved(carrier, old, around);
  let look = lookOf(carrier, k, around);

  var packed = packGrain(grain);
  if (carrier.state == STILL && distance(grain.offset, old.offset) < REST_SPEED * frame.frameTime) {
    packed = PackedGrain(packed.offsetXY, packed.offsetZVelocityX | RESTING, look);
  }
  *stored = packed;
  return spriteAt(i, grain.offset, look);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn moveGrains(@builtin(global_invocation_id) thread: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = thread.y * groups.x * WORKGROUP_SIZE + thread.x;
  let perCarrier = max(frame.grainsPerParticle, 1u);
  if (index / perCarrier >= grainWork.w) { return; }
  let carrier = carriers[index / perCarrier];
  if (frame.grainsPerParticle == 0u) {
    sprites[index] = spriteAt(carrier.particle, vec3f(0.0), lookOf(carrier, 0u, Surroundings()));
  } else {
    sprites[index] = updateGrain(carrier, index % perCarrier);
  }
}
