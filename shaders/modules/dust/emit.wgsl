// Each idle mote looks at one particle, picked by chance, and may rise from it. So the cost is the same for any number
// of particles, and there is less new dust the more there is already. The rates are chosen for their look.

#include "../../simulation/include/attributes.wgsl"
#include "../../simulation/include/kernel.wgsl"
#include "../../simulation/neighbours/neighbours.wgsl"
#include "mote.wgsl"
#include "wind-erosion.wgsl"

// The m/s from which a particle gives off dust, and the motes a second for each m/s more: when it is jolted or rubbed,
// and when it flies through the air.
const JOLTING = vec2f(0.15, 30.0);
const FLYING = vec2f(0.8, 1.2);
// The motes a second for each unit of the wind's drift, and the most.
const SCOURING = vec2f(1.5, 3.0);
// Grains of this many metres give off half as much as the finest.
const DUSTY_SIZE = 0.001;
// Dust is paler than the grains that it comes from.
const PALLOR = 0.2;

var<uniform> sorted: Sorted;
var<storage, read> points: array<Point>;
var<storage, read> particles: array<Particle>;
var<storage, read> neighbours: array<u32>;
var<storage, read> contacts: array<Contact>;
var<storage, read_write> motes: array<Mote>;

// How fast it moves against its neighbours, or against a wall that stands still.
fn joltOf(i: u32) -> f32 {
  if ((particles[i].flags & ASLEEP) != 0u) { return 0.0; }
  let velocity = particles[i].velocity;
  var jolt = 0.0;
  for (var entry = 0u; entry < particles[i].neighbourCount; entry++) {
    let j = neighbourOf(i, entry);
    jolt += 2.0 * kernel(distance(points[i].position, points[j].position)) * distance(velocity, particles[j].velocity);
  }
  let wall = contacts[listIndex(i, 0u)];
  return max(jolt, 0.5 * length(velocity) * f32(particles[i].contactCount > 0u && wall.gap < 0.6 && wall.isMoving == 0u));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn emit(@builtin(global_invocation_id) thread: vec3u) {
  let m = thread.x;
  let chance = randomFor(m, 3u);
  let i = u32(chance.x * f32(sorted.count));
  if (motes[m].life > 0.0 || i >= sorted.count || !isGranular(points[i]) || (particles[i].flags & DEAD) != 0u) { return; }
  let point = points[i];
  let outward = outwardOf(point).xyz;
  let isLoose = (particles[i].flags & IN_BULK) == 0u;
  let openness = drynessOf(wetnessOf(i)) * max(length(outward), f32(isLoose));
  if (openness < 0.2 || isFallingAway(point.position)) { return; }

  let material = materials[particles[i].material];
  let velocity = particles[i].velocity;
  let air = fieldsAt(point.position, vec3f(0.0)).airVelocity;
  let jolt = joltOf(i);
  let flight = f32(isLoose) * min(length(velocity), distance(air, velocity));
  let rate = JOLTING.y * max(dustSettings.metres * jolt - JOLTING.x, 0.0) + FLYING.y * max(dustSettings.metres * flight - FLYING.x, 0.0)
    + min(SCOURING.x * driftOf(point, material, air - velocity, dustSettings.metres), SCOURING.y);
  let dustiness = dustSettings.intensity * openness / (1.0 + dustSettings.metres / (material.fineness * DUSTY_SIZE));
  if (chance.y * f32(MAX_MOTES) >= dustiness * rate * frame.frameTime * f32(sorted.count)) { return; }

  // The air that the grains drag along or squeeze out is its first eddy.
  let away = direction(outward + 0.7 * (randomFor(m, 4u) - 0.5));
  let eddy = freshEddy(m, air) + 0.25 * velocity + 0.6 * jolt * away;
  let color = pack4x8unorm(vec4f(mix(unpack4x8unorm(material.color).rgb, vec3f(1.0), PALLOR), 0.0));
  motes[m] = Mote(point.position + 0.4 * away, MOTE_LIFE, velocity, material.mass / material.packing, eddy, f32(color));
}
