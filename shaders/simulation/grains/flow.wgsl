// Moves the grains of the carriers, once a frame, and writes a sprite for each.
//
// Under the surface a grain goes with the coarse material. Above it the grain falls (Ihmsen et al. 2013).

#include "carrier.wgsl"
#include "walls.wgsl"

// Without grains, each particle is drawn as one.
override HAS_GRAINS: bool;

// A grain that starts again gets this share of its particle's speed in a random direction, which frays a stream.
const SCATTER = 0.06;
// The grains of a lone particle fan out to this radius, by this share of the way that it travels.
const FAN_RADIUS = 1.4;
const FANNING = 0.35;
// In spacings per second. The grains of a slower particle start under the surface, and do not rain down on it.
const TIDY_SPEED = 8.0;

@group(0) @binding(2) var<uniform> grainWork: GrainWork;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read> particles: array<Particle>;
@group(0) @binding(5) var<storage, read> contacts: array<Contact>;
@group(0) @binding(6) var<storage, read> carriers: array<PackedCarrier>;
@group(0) @binding(7) var<storage, read_write> grains: array<PackedGrain>;
@group(0) @binding(8) var<storage, read_write> sprites: array<Sprite>;

// All that a thread's grains have in common.
struct Host {
  carrier: Carrier,
  walls: Walls,
  // For each wall: 0 for a floor, and 1 for one that is upright or overhangs.
  steepness: vec4f,
  id: u32,
  // Of the sequence that places grains which start in this frame.
  start: vec3f,
  speed: f32,
  fanning: f32,
  openness: f32,
}

fn hostOf(carrier: Carrier) -> Host {
  let i = carrier.particle;
  let walls = wallsOf(i);
  let speed = select(length(particles[i].velocity), 0.0, carrier.state == STILL);
  // In the air, that would turn a stream into spray.
  let travel = select(0.15, 1.0, walls.room.x < 1.0) * speed * frame.frameTime;
  let fanning = min(FANNING * carrier.loneliness * travel, 0.5);
  let id = particles[i].id;
  let start = select(random3(vec3u(id, frame.seed, frame.number + 1u)), homeStart(id), carrier.state == UNEARTHED);
  return Host(carrier, walls, saturate(1.0 + frame.down * walls.normals), id, start, speed, fanning, length(carrier.outward));
}

fn started(host: Host, k: u32) -> Grain {
  let chance = spread(host.start, k);
  let offset = folded(host.walls, HOME_RADIUS * inBall(chance));
  let sinking = select(0.0, 1.2, host.speed < TIDY_SPEED) * min(depthAt(host.carrier, offset), 0.0);
  return Grain(offset + sinking * host.carrier.outward, SCATTER * host.speed * 1.5 * (fract(64.0 * chance) - 0.5));
}

fn either(first: Grain, second: Grain, isSecond: bool) -> Grain {
  return Grain(select(first.offset, second.offset, isSecond), select(first.velocity, second.velocity, isSecond));
}

fn moved(host: Host, old: Grain) -> Grain {
  let isCarried = depthAt(host.carrier, old.offset) > 0.0;
  var velocity = select(old.velocity - host.carrier.support, host.carrier.flow * old.offset, isCarried);
  velocity *= f32(dot(velocity, velocity) > REST_SPEED * REST_SPEED);
  let fanning = host.fanning * saturate(1.0 - dot(old.offset, old.offset) / (FAN_RADIUS * FAN_RADIUS));
  let offset = (1.0 + fanning) * old.offset + frame.frameTime * velocity;
  // Only just past the leash, the particle's contacts still cover it.
  let leashed = offset * min(OFFSET_RANGE * inverseSqrt(dot(offset, offset) + 1e-9), 1.0);
  return collided(host.walls, Grain(leashed, velocity), old.offset);
}

// The top byte of a look has three bits of depth above five that tell grains apart. The first two levels of depth are
// for loose grains. The rest are for those in the body, which are darker the deeper they lie, or the more hemmed in.
fn lookOf(host: Host, k: u32, offset: vec3f) -> u32 {
  let chance = ((host.id * 0x9e3779b1u) ^ (k * 0x85ebca6bu) ^ frame.seed) * 0xc2b2ae35u;
  let depth = depthAt(host.carrier, offset);
  let hemming = host.steepness * saturate(1.0 - heightsOver(host.walls, offset) / 1.2);
  let buried = 1.0 + saturate(1.0 + 2.5 * depth) + 4.0 * host.openness * smoothstep(0.0, 1.1, depth);
  let shade = buried * (1.0 - host.carrier.loneliness) + 3.0 * host.openness * max(hemming.x, hemming.y);
  let level = clamp(i32(shade + f32(i32(chance << 5u)) / 4294967296.0), 0, 7);
  return host.carrier.look | (u32(level) << 29u) | ((chance >> 27u) << 24u);
}

// A sprite faces the camera, so it is drawn clear of walls, or its corners would show through a thin one.
fn drawnOffset(host: Host, offset: vec3f, look: u32) -> vec3f {
  let reach = frame.grainWidth * (0.5 + 0.12 * f32(i32(look >> 29u)));
  let wanted = (0.3 + 0.7 * host.steepness) * reach - GRAIN_CLEARANCE;
  return offset + host.walls.normals * max(wanted - heightsOver(host.walls, offset), vec4f(0.0));
}

// Returns its sprite, placed relative to the particle.
fn updateGrain(host: Host, k: u32, stored: u32) -> Sprite {
  let packed = grains[stored];
  let last = unpackGrain(packed);
  let starts = (host.carrier.state == UNEARTHED) | (dot(last.offset, last.offset) > LEASH * LEASH);
  let old = either(last, started(host, k), starts);
  let grain = moved(host, old);
  let look = lookOf(host, k, grain.offset);
  let drawn = drawnOffset(host, grain.offset, look);

  // One that comes to rest is kept where it is drawn, since a sleeper knows no walls. It stays so while it is clear.
  // After a survey the particle may sleep at once.
  let isStill = host.carrier.state == STILL;
  let stays = isStill & isResting(packed) & all(heightsOver(host.walls, last.offset) > vec4f(-0.5 * GRAIN_CLEARANCE));
  let rests = (frame.isSurvey != 0u) | (isStill & (distance(grain.offset, old.offset) < REST_SPEED * frame.frameTime));
  if (!stays) { grains[stored] = withRest(packGrain(Grain(select(grain.offset, drawn, rests), grain.velocity)), rests, look); }
  return Sprite(select(drawn, last.offset, stays), select(look, restingLook(packed, look), stays));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn moveGrains(@builtin(global_invocation_id) thread: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let index = threadIndex(thread, groups);
  let threads = threadsPerCarrier();
  let c = index / threads;
  if (c >= grainWork.lively) { return; }
  let host = hostOf(unpackCarrier(carriers[c]));
  let position = points[host.carrier.particle].position;
  let block = grainIndex(particles[host.carrier.particle].slot, 0u);
  let count = grainsDrawn();
  // Threads side by side take grains that are side by side.
  for (var drawn = index - c * threads; drawn < count; drawn += threads) {
    var sprite: Sprite;
    if (HAS_GRAINS) {
      sprite = updateGrain(host, drawn * frame.grainStride, block + drawn * frame.grainStride);
    } else {
      sprite.look = lookOf(host, 0u, vec3f(0.0));
      sprite.position = drawnOffset(host, vec3f(0.0), sprite.look);
      grains[block] = withRest(packGrain(Grain(sprite.position, vec3f(0.0))), true, sprite.look);
    }
    sprites[c * count + drawn] = Sprite(frame.spacing * (position + sprite.position), sprite.look);
  }
}
