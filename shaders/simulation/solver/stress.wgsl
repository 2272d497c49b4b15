// The first half of an iteration: measures the strain rate that the trial velocities would cause, and changes each
// particle's stress to resist it. docs/solver.md derives the updates.

#include "../include/fields.wgsl"
#include "bindings.wgsl"
#include "forces.wgsl"
#include "rheology.wgsl"

// Keeps the diagonal from vanishing for a particle with hardly any neighbours.
const MIN_RESPONSE = 0.3;
// A liquid has no friction to stop its jitter, and is calmed this many times faster.
const LIQUID_CALMING = 1.5;

@group(0) @binding(5) var<storage, read> points: array<Point>;
@group(0) @binding(6) var<storage, read> trials: array<Trial>;
@group(0) @binding(7) var<storage, read_write> stresses: array<Stress>;
@group(0) @binding(8) var<storage, read> neighbours: array<u32>;
@group(0) @binding(9) var<storage, read> contacts: array<Contact>;

struct Sums {
  // Column k is the change of velocity along axis k.
  velocityGradient: mat3x3f,
  // The same sum for position in place of velocity: the identity, where the neighbours are complete and even.
  moment: mat3x3f,
  // What dynamic bodies add to the diagonal.
  bodyResponse: f32,
  // The rest depends only on positions, and is summed in a substep's first iteration.
  density: f32,
  gradient: vec3f,
  neighbourResponse: f32,
  acceleration: vec3f,
}

fn sumNeighbours(i: u32, surfaceTension: f32, isFirst: bool) -> Sums {
  let point = points[i];
  let velocity = trials[i].velocity;
  let calmingRate = frame.calmingRate * select(LIQUID_CALMING, 1.0, isGranular(trials[i]));
  let pull = surfaceTension / point.mass;
  var sums = Sums();
  let list = listOf(i, particles[i].neighbourCount);
  for (var entry = list.begin; entry < list.end; entry += list.stride) {
    let j = neighbours[entry];
    let offset = points[j].position - point.position;
    let distance = length(offset);
    let gradient = kernelGradient(offset, distance);
    let relativeVelocity = trials[j].velocity - velocity;
    sums.velocityGradient += outer(relativeVelocity, gradient);
    sums.moment += outer(offset, gradient);
    if (isFirst) {
      let mass = points[j].mass;
      sums.density += kernel(distance);
      sums.gradient += gradient;
      sums.neighbourResponse += dot(gradient, gradient) / mass;
      sums.acceleration += calming(relativeVelocity, offset, gradient) * (calmingRate * 2.0 * mass / (mass + point.mass));
      sums.acceleration += attraction(offset, distance) * select(0.0, pull, mass == point.mass);
    }
  }
  return sums;
}

// A wall resists strain only along its normal. Along its face there is friction, in velocity.wgsl.
fn sumWalls(i: u32, sums: ptr<function, Sums>) {
  let position = points[i].position;
  let velocity = trials[i].velocity;
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let contact = contacts[listIndex(i, k)];
    if (contact.gap >= 1.0) { continue; }
    let slope = contact.weight * wallSlope(contact.gap);
    let gradient = -slope * contact.normal;
    let density = contact.weight * wallDensity(contact.gap);
    let closing = dot(wallVelocity(contact.body, position) - velocity, contact.normal);
    sums.velocityGradient += outer(closing * contact.normal, gradient);
    sums.moment += density * IDENTITY + outer((slope * contact.gap - density) * contact.normal, contact.normal);
    sums.bodyResponse += slope * proxies[contact.body].response;
    sums.density += density;
    sums.gradient += gradient;
  }
}

fn updateStress(i: u32, isFirst: bool) {
  if (i >= tally.count) { return; }
  let material = materials[particles[i].material];
  var sums = sumNeighbours(i, material.surfaceTension, isFirst);
  sumWalls(i, &sums);

  var stress = stresses[i];
  if (isFirst) {
    let response = dot(sums.gradient, sums.gradient) / material.mass + sums.neighbourResponse;
    particles[i].response = max(response, MIN_RESPONSE / material.mass);
    particles[i].compression = KERNEL_PEAK + sums.density - 1.0;
    let velocity = particles[i].velocity;
    let weather = weatherAt(points[i].position, velocity);
    let drag = airDrag(weather.airVelocity - velocity, particles[i].exposure, material.mass);
    let acceleration = frame.gravity + weather.acceleration + sums.acceleration + drag;
    particles[i].velocity = velocity + frame.substepTime * acceleration;
    if (material.hasShear != 0u) { stress = spun(stress, sums.velocityGradient); }
  }
  let response = particles[i].response + sums.bodyResponse;
  let compression = particles[i].compression;
  if (material.hasShear != 0u) {
    stress = resist(stress, material, sums.velocityGradient, compression, response);
  } else {
    stress = resistAsThinLiquid(stress.pressure, material.mass, sums.velocityGradient, sums.moment, compression, response);
  }
  // Nothing that neighbours read may be other than finite.
  if (!isFinite(stress.diagonal + stress.shear + stress.pressure)) {
    stress = Stress();
    particles[i].flags |= DEAD;
  }
  stresses[i] = stress;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn beginStress(@builtin(global_invocation_id) thread: vec3u) {
  updateStress(thread.x, true);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn refineStress(@builtin(global_invocation_id) thread: vec3u) {
  updateStress(thread.x, false);
}
