// Moves the grains of visible particles, once a frame, and writes a sprite for each.
//
// Where the coarse material is dense a grain goes with it. Where it is thin the grain falls (Ihmsen et al. 2013).

#include "../include/kernel.wgsl"
#include "walls.wgsl"

// The density, over rest density, at which material carries grains: the level of the visible surface.
const SURFACE_FILL = 0.45;
// A grain that starts again gets this share of its particle's speed in a random direction, which frays a stream.
const SCATTER = 0.06;
// Slopes are lit as if steeper, by the inverse of this, which makes up for the shadows that grains cast on each other.
const RELIEF = 0.65;
// The grains of a lone particle fan out to this radius, by this share of the way that it travels.
const FAN_RADIUS = 1.4;
const FANNING = 0.35;

// `GrainWork`: w is the number of carriers.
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
  // The mean of the particles' outward directions, which is short below the surface.
  outward: vec3f,
  // From 0 to 1: how near it is to open air, and how closely walls hem it in there.
  openness: f32,
  enclosure: f32,
}

fn surroundingsOf(i: u32, offset: vec3f) -> Surroundings {
  let position = points[i].position + offset;
  let ownVelocity = trials[i].velocity;
  var around = Surroundings(kernel(length(offset)), vec3f(0.0), vec3f(0.0), 0.0, 0.0);
  // The last component counts the weights.
  var outward = 0.05 * unpack4x8snorm(trials[i].outward);
  outward += sqrt(around.fill) * unpack4x8snorm(trials[i].outward);
  let list = listOf(i, particles[i].neighbourCount);
  for (var entry = list.begin; entry < list.end; entry += list.stride) {
    let j = neighbours[entry];
    let weight = kernel(distance(position, points[j].position));
    let trial = trials[j];
    around.fill += weight;
    around.velocity += weight * (trial.velocity - ownVelocity);
    outward += sqrt(weight) * unpack4x8snorm(trial.outward);
  }
  around.velocity /= max(around.fill, 1e-6);
  around.outward = outward.xyz / outward.w;

  // Make up for the part of the kernel that lies in a wall.
  let openness = saturate(2.5 * length(around.outward));
  around.openness = openness;
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let contact = contacts[listIndex(i, k)];
    let nearness = saturate(1.0 - heightOverWall(contact, offset) / 1.2);
    let steepness = saturate(1.0 + dot(contact.normal, frame.down));
    around.fill /= 1.0 - 0.5 * contact.weight * nearness * nearness;
    around.enclosure = max(around.enclosure, nearness * steepness * openness);
    // A thin layer on a floor faces the way that the floor does. Sand behind glass faces the glass.
    around.outward += nearness * (0.3 * (1.0 - steepness) - steepness * (1.0 - openness)) * contact.normal;
  }
  return around;
}

fn moved(carrier: Carrier, old: Grain, around: Surroundings) -> Grain {
  // The grains of a lone particle fall off it, or it would show as a ball.
  let isCarried = around.fill > SURFACE_FILL + 0.5 * carrier.loneliness;
  var velocity = select(old.velocity - carrier.support, around.velocity, isCarried);
  if (length(velocity) < REST_SPEED) { velocity = vec3f(0.0); }
  // Only just past the leash, the particle's contacts still cover it.
  // In the air, that would turn a stream into spray.
  let isSliding = particles[carrier.particle].contactCount > 0u && contacts[carrier.particle].gap < 1.0;
  let speed = select(select(0.15, 1.0, isSliding) * length(particles[carrier.particle].velocity), 0.0, carrier.state == STILL);
  let fanning = min(FANNING * carrier.loneliness * speed * frame.frameTime, 0.5) * saturate(1.0 - length(old.offset) / FAN_RADIUS);
  let offset = (1.0 + fanning) * old.offset + frame.frameTime * velocity;
  let leashed = offset * min(OFFSET_RANGE / (length(offset) + 1e-6), 1.0);
  return collided(carrier.particle, Grain(leashed, velocity), old.offset);
}

fn octahedral(direction: vec3f) -> vec2f {
  let folded = direction.xz / (abs(direction.x) + abs(direction.y) + abs(direction.z) + 1e-9);
  let below = (1.0 - abs(folded.yx)) * select(vec2f(-1.0), vec2f(1.0), folded >= vec2f(0.0));
  return 0.5 + 0.5 * select(below, folded, direction.y >= 0.0);
}

// Bytes: an octahedral normal in two, the material, and three bits of depth above five that tell grains apart.
// A grain is lit by the surface that it lies in, and is darker the deeper it lies.
fn lookOf(carrier: Carrier, k: u32, around: Surroundings) -> u32 {
  let i = carrier.particle;
  let chance = random3(vec3u(particles[i].id, k, frame.seed));
  // What falls, or overhangs, has its open side below, but is seen from above.
  let up = -frame.down;
  let rise = dot(around.outward, up);
  let normal = around.outward + (0.05 + RELIEF * abs(rise) - rise) * up + vec3f(0.0, 1e-3, 0.0);
  // The first two levels are for loose grains, and the rest for those in the body.
  let depth = smoothstep(0.2, SURFACE_FILL, around.fill) + 1.0 + 4.0 * smoothstep(SURFACE_FILL, 0.95, around.fill) * around.openness;
  let level = u32(clamp(depth * (1.0 - carrier.loneliness) + 3.0 * around.enclosure + chance.x - 0.5, 0.0, 7.0));
  let traits = (level << 5u) | u32(32.0 * chance.y);
  return pack4x8unorm(vec4f(octahedral(normal), 0.0, 0.0)) | (particles[i].material << 16u) | (traits << 24u);
}

// A sprite faces the camera, so it is drawn clear of walls, or its corners would show through a thin one.
fn spriteAt(i: u32, offset: vec3f, look: u32) -> Sprite {
  let reach = frame.grainWidth * (0.5 + 0.12 * f32(look >> 29u));
  var drawn = offset;
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let contact = contacts[listIndex(i, k)];
    let upright = 1.0 - 0.7 * saturate(-dot(contact.normal, frame.down));
    drawn += max(upright * reach - GRAIN_CLEARANCE - heightOverWall(contact, drawn), 0.0) * contact.normal;
  }
  return Sprite(frame.spacing * (points[i].position + drawn), look);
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
  let perCarrier = grainsDrawn();
  if (index / perCarrier >= grainWork.w) { return; }
  let carrier = carriers[index / perCarrier];
  if (frame.grainsPerParticle == 0u) {
    let i = carrier.particle;
    sprites[index] = spriteAt(i, vec3f(0.0), lookOf(carrier, 0u, surroundingsOf(i, vec3f(0.0))));
  } else {
    sprites[index] = updateGrain(carrier, index % perCarrier * frame.grainStride);
  }
}
