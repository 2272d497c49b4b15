// Makes flecks where liquid near its surface runs into itself and traps air, and where sand moves under it.

#include "../../simulation/include/attributes-write.wgsl"
#include "../../simulation/include/kernel.wgsl"
#include "../../simulation/include/wetness.wgsl"
#include "../../simulation/neighbours/neighbours.wgsl"
#include "diffuse.wgsl"

// The closing speed of a particle's neighbours, summed and in recovery speeds, at which flecks start and are thickest.
const TRAPPING = vec2f(2.0, 8.0);
// Flecks a second from a particle that churns fully.
const BIRTH_RATE = 320.0;
// The share of them that is thrown upwards.
const SPRAY_SHARE = 0.3;
// Seconds.
const LIFE = vec2f(0.5, 2.2);
const FROTH_TIME = 0.8;
// In spacings.
const WIDTH = vec2f(0.05, 0.17);
// Flecks of silt a second from sand that moves at the second of these speeds, in recovery speeds, and their life.
const SILT_RATE = 90.0;
const STIRRING = vec2f(0.08, 0.5);
const SILT_LIFE = vec2f(1.0, 5.0);
// Sand with more neighbours keeps its fines.
const BURIED_COUNT = 23u;

var<storage, read> points: array<Point>;
var<storage, read_write> particles: array<Particle>;
var<storage, read> neighbours: array<u32>;

fn trappedAirOf(i: u32) -> f32 {
  let position = points[i].position;
  let velocity = points[i].velocity;
  var closing = 0.0;
  for (var entry = 0u; entry < particles[i].neighbourCount; entry++) {
    let j = neighbourOf(i, entry);
    let offset = points[j].position - position;
    let relativeVelocity = points[j].velocity - velocity;
    let distance = length(offset) + 1e-6;
    closing += (length(relativeVelocity) - dot(relativeVelocity, offset) / distance) * saturate(1.0 - distance / SUPPORT);
  }
  return smoothstep(TRAPPING.x, TRAPPING.y, closing / frame.recoverySpeed);
}

fn newFoam(i: u32, number: u32, color: vec4f) -> DiffuseParticle {
  let key = vec3u(particles[i].id, frame.number, number);
  let scatter = 2.0 * random3(key) - 1.0;
  let chance = random3(key.yzx);
  let velocity = particles[i].velocity;
  let leap = select(0.0, (0.4 * length(velocity) + frame.recoverySpeed) * (0.7 + chance.z), chance.x < SPRAY_SHARE);
  return DiffuseParticle(
    // No further than a wall may be.
    points[i].position + 0.18 * scatter,
    mix(LIFE.x, LIFE.y, pow(random3(key.zxy).x + 1e-3, 2.0)),
    select(velocity, 0.4 * velocity, leap > 0.0) - leap * frame.down + 0.3 * (length(velocity) + frame.recoverySpeed) * scatter,
    dotLook(mix(vec3f(1.0), color.rgb, mix(0.12, 0.9, color.a)), mix(WIDTH.x, WIDTH.y, chance.y * chance.y * chance.y)) & ~SILT,
  );
}

fn newSilt(i: u32, number: u32, color: vec4f) -> DiffuseParticle {
  let key = vec3u(particles[i].id, frame.number, number);
  let scatter = 2.0 * random3(key) - 1.0;
  let chance = random3(key.yzx);
  let look = dotLook(mix(0.75, 1.0, chance.z) * color.rgb, mix(WIDTH.x, WIDTH.y, chance.y * chance.y)) | SILT;
  let velocity = particles[i].velocity + 0.6 * frame.recoverySpeed * (scatter - frame.down);
  return DiffuseParticle(points[i].position + 0.18 * scatter, mix(SILT_LIFE.x, SILT_LIFE.y, chance.x), velocity, look);
}

// Flecks a second from a granular particle.
fn siltRate(i: u32) -> f32 {
  let isBare = isSubmerged(particles[i].flags, wetnessOf(i)) && particles[i].neighbourCount <= BURIED_COUNT;
  // Grains as coarse as a fifth of a spacing can be seen for themselves.
  let fines = saturate(materials[particles[i].material].fineness / 5.0 - 1.0);
  return f32(isBare) * fines * SILT_RATE * smoothstep(STIRRING.x, STIRRING.y, length(particles[i].velocity) / frame.recoverySpeed);
}

// The same from a thin liquid, whose froth this also keeps up.
fn foamRate(i: u32) -> f32 {
  // Only near the surface is there air, and there is no pressure.
  let isNearAir = particles[i].compression < 0.0;
  var trappedAir = 0.0;
  if (isNearAir && dot(points[i].velocity, points[i].velocity) > 0.2 * frame.recoverySpeed * frame.recoverySpeed) {
    trappedAir = trappedAirOf(i);
  }
  setFroth(i, max(frothOf(i) * exp(-frame.frameTime / FROTH_TIME), trappedAir));
  return BIRTH_RATE * trappedAir;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn emitDiffuse(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count) { return; }
  let material = materials[particles[i].material];
  var rate = 0.0;
  if (material.isGranular != 0u) { rate = siltRate(i); }
  if (material.hasShear == 0u) { rate = foamRate(i); }

  let births = u32(rate * frame.frameTime + random3(vec3u(frame.number, particles[i].id, frame.seed)).x);
  if (births == 0u) { return; }
  let first = atomicAdd(&diffuseParticles.born, births);
  let color = unpack4x8unorm(material.color);
  for (var k = 0u; k < births; k++) {
    let place = (first + k) % arrayLength(&diffuseParticles.pool);
    if (material.isGranular != 0u) {
      diffuseParticles.pool[place] = newSilt(i, k, color);
    } else {
      diffuseParticles.pool[place] = newFoam(i, k, color);
    }
  }
}
