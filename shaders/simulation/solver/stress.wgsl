// The first pass of a substep: measures density and strain rate, and changes each particle's stress to resist them.
// docs/solver.md derives the updates.

#include "bindings.wgsl"
#include "forces.wgsl"
#include "rheology.wgsl"

// Keeps the diagonal from vanishing for a particle with hardly any neighbours.
const MIN_RESPONSE = 0.3;
// A liquid has no friction to stop its jitter, and is calmed this many times faster.
const LIQUID_CALMING = 2.0;
// Real grains stop at once, where particles would creep on for seconds. So between granular ones slight motion is also
// damped at this rate for each substep, by at most this share of gravity for each pair.
const STILLING_RATE = 0.1;
const STILLING_LIMIT = 0.005;

@group(0) @binding(6) var<storage, read> points: array<Point>;
@group(0) @binding(7) var<storage, read_write> stresses: array<Stress>;
@group(0) @binding(8) var<storage, read> contacts: array<Contact>;

struct Sums {
  density: f32,
  gradient: vec3f,
  // The strain rate that a unit of its own stress causes in a second by moving the others: most of the diagonal.
  response: f32,
  acceleration: vec3f,
  // For a material that bears shear. Column k is the change of velocity along axis k.
  velocityGradient: mat3x3f,
  // For a thin liquid: that matrix's symmetric part, with its shear doubled, and the same sum for position in place of
  // velocity. The latter is the identity where the neighbours are complete and even.
  strainRate: Tensor,
  moment: Tensor,
}

// What all of a particle's pairs have in common.
struct Own {
  point: Point,
  calmingRate: f32,
  stillingRate: f32,
  stillingLimit: f32,
  // Surface tension over mass.
  pull: f32,
  // These are constants in each entry point, so that it carries only the sums that it needs.
  hasShear: bool,
  isMixed: bool,
}

fn withPair(old: Sums, own: Own, j: u32) -> Sums {
  let offset = points[j].position - own.point.position;
  let distanceSquared = dot(offset, offset);
  let distance = sqrt(distanceSquared);
  let gradient = kernelGradient(offset, distance);
  let relativeVelocity = points[j].velocity - own.point.velocity;
  var lightness = 1.0;
  let calm = calming(dot(relativeVelocity, gradient), distanceSquared);
  var pairing = own.calmingRate * calm;
  if (own.hasShear && (!own.isMixed || points[j].outward != 0u)) {
    pairing += clamp(own.stillingRate * calm, -own.stillingLimit, own.stillingLimit);
  }
  if (own.isMixed) {
    lightness = own.point.mass / points[j].mass;
    pairing *= 2.0 / (1.0 + lightness);
  }
  if (!own.isMixed || points[j].mass == own.point.mass) { pairing += own.pull * attraction(distance); }

  var sums = old;
  sums.density += kernel(distance);
  sums.gradient += gradient;
  sums.response += dot(gradient, gradient) * lightness;
  sums.acceleration += pairing * offset;
  if (own.hasShear) {
    sums.velocityGradient += outer(relativeVelocity, gradient);
  } else {
    sums.strainRate.diagonal += relativeVelocity * gradient;
    sums.strainRate.shear += relativeVelocity.yzx * gradient.zxy + relativeVelocity.zxy * gradient.yzx;
    sums.moment.diagonal += offset * gradient;
    sums.moment.shear += offset.yzx * gradient.zxy;
  }
  return sums;
}

fn sumNeighbours(i: u32, own: Own) -> Sums {
  let count = particles[i].neighbourCount;
  let list = listOf(i, count);
  var sums = Sums();
  for (var quad = list.begin; quad < list.end; quad += list.step) {
    let four = quadAt(list, quad);
    sums = withPair(withPair(withPair(withPair(sums, own, four.x), own, four.y), own, four.z), own, four.w);
  }
  // It counts once, however often it stands in its own list.
  sums.density += KERNEL_PEAK * (1.0 - f32(4u * quadsFor(count) - count));
  sums.response /= own.point.mass;
  return sums;
}

// A wall resists strain only along its normal. Along its face there is friction, in velocity.wgsl.
fn sumWalls(i: u32, point: Point, hasShear: bool, sums: ptr<function, Sums>) {
  let count = particles[i].contactCount;
  for (var k = 0u; k < count; k++) {
    if (contacts[listIndex(i, k)].gap >= 1.0) { continue; }
    let contact = contacts[listIndex(i, k)];
    let normal = contact.normal;
    let slope = contact.weight * wallSlope(contact.gap);
    let density = contact.weight * wallDensity(contact.gap);
    var relativeVelocity = point.velocity;
    if (contact.isMoving != 0u) {
      let proxy = &proxies[contact.body];
      var motion = proxy.velocity;
      if (hasShear) { motion = proxy.foreseen; }
      relativeVelocity -= velocityAt(motion, point.position - proxy.center);
      sums.response += slope * proxy.response;
    }
    let expansion = slope * dot(relativeVelocity, normal);
    let along = (slope * contact.gap - density) * normal;
    sums.density += density;
    sums.gradient -= slope * normal;
    sums.velocityGradient += outer(expansion * normal, normal);
    sums.strainRate.diagonal += expansion * normal * normal;
    sums.strainRate.shear += 2.0 * expansion * normal.yzx * normal.zxy;
    sums.moment.diagonal += density + along * normal;
    sums.moment.shear += along.yzx * normal.zxy;
  }
}

// The change of stress that would cancel a unit of the particle's own strain rate in one substep.
fn fullGain(sums: Sums, mass: f32) -> f32 {
  return 1.0 / (frame.substepTime * max(sums.response + dot(sums.gradient, sums.gradient) / mass, MIN_RESPONSE / mass));
}

fn resistWithShear(i: u32, sums: Sums, material: Material) -> Tensor {
  let gain = fullGain(sums, material.mass);
  let expansion = trace(sums.velocityGradient);
  let old = particles[i].pressure;
  var pressure: f32;
  if (material.isGranular != 0u) {
    pressure = granularPressure(old, material, expansion, sums.density - 1.0, GRANULAR_RELAXATION * gain);
  } else {
    pressure = liquidPressure(old, material.mass, expansion, sums.density - 1.0, GRANULAR_RELAXATION * gain);
  }
  particles[i].pressure = pressure;
  let kept = spun(Tensor(stresses[i].diagonal + old, stresses[i].shear), sums.velocityGradient);
  let deviator = sheared(kept, material, sums.velocityGradient, pressure, SHEAR_RELAXATION * gain);
  return Tensor(deviator.diagonal - pressure, deviator.shear);
}

fn resistAsThinLiquid(i: u32, sums: Sums, mass: f32) -> Tensor {
  let correction = correctionFor(sums.moment);
  let strongest = max(correction.diagonal.x, max(correction.diagonal.y, correction.diagonal.z));
  let maxGain = LIQUID_RELAXATION * fullGain(sums, mass) / (strongest * strongest);
  let expansion = dot(correction.diagonal, sums.strainRate.diagonal) + dot(correction.shear, sums.strainRate.shear);
  let pressure = liquidPressure(particles[i].pressure, mass, expansion, sums.density - 1.0, maxGain);
  particles[i].pressure = pressure;
  return scaled(correction, -pressure);
}

fn updateStress(i: u32, hasShear: bool, isMixed: bool) {
  let point = points[i];
  let material = materials[particles[i].material];
  let calmingRate = frame.calmingRate * select(LIQUID_CALMING, 1.0, isGranular(point));
  let stillingLimit = f32(material.isGranular) * STILLING_LIMIT * length(frame.gravity);
  let pull = material.surfaceTension / point.mass;
  let own = Own(point, calmingRate, STILLING_RATE / frame.substepTime, stillingLimit, pull, hasShear, isMixed);
  var sums = sumNeighbours(i, own);
  sumWalls(i, point, hasShear, &sums);

  var stress: Tensor;
  if (hasShear) {
    stress = resistWithShear(i, sums, material);
  } else {
    stress = resistAsThinLiquid(i, sums, material.mass);
  }
  // Nothing that neighbours read may be other than finite.
  if (!isFinite(stress.diagonal + stress.shear)) {
    stress = Tensor();
    particles[i].pressure = 0.0;
    particles[i].flags |= DEAD;
  }
  stresses[i] = stressAt(point.position, stress);
  particles[i].compression = sums.density - 1.0;

  let velocity = particles[i].velocity;
  let flight = flightAcceleration(openAir(), velocity, particles[i].exposure, material.mass);
  particles[i].velocity = velocity + frame.substepTime * (flight + sums.acceleration);
}

// For a world whose materials all have one mass, and all bear shear.
@compute @workgroup_size(WORKGROUP_SIZE)
fn stressFirm(@builtin(global_invocation_id) thread: vec3u) {
  let i = rostered(thread.x);
  if (isAtWork(i)) { updateStress(i, true, false); }
}

// The same, where none does.
@compute @workgroup_size(WORKGROUP_SIZE)
fn stressThin(@builtin(global_invocation_id) thread: vec3u) {
  let i = rostered(thread.x);
  if (isAtWork(i)) { updateStress(i, false, false); }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn stressMixed(@builtin(global_invocation_id) thread: vec3u) {
  let i = rostered(thread.x);
  if (!isAtWork(i)) { return; }
  if (materials[particles[i].material].hasShear != 0u) {
    updateStress(i, true, true);
  } else {
    updateStress(i, false, true);
  }
}
