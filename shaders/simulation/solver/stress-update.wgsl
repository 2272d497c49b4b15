// The first pass of a substep: measures a particle's density and strain rate, and updates its stress. docs/solver.md
// derives the updates, under "A substep". An entry point picks the model of pores that this calls, by including
// single-phase.wgsl or modules/mixture/two-phase.wgsl. The constants here are chosen.

#include "../collision/body.wgsl"
#include "../include/attributes-write.wgsl"
#include "../include/rest.wgsl"
#include "../include/wetness.wgsl"
#include "../neighbours/active-list.wgsl"
#include "../neighbours/neighbours.wgsl"
#include "bindings.wgsl"
#include "liquid/correction.wgsl"
#include "forces.wgsl"
#include "rheology.wgsl"

// Keeps the diagonal from vanishing for a particle with hardly any neighbours.
const MIN_RESPONSE = 0.3;
// A liquid has no friction to stop its jitter, and has more artificial viscosity, by these factors. A thin one's smooth
// flow does not feel it: see `viscousRefund`.
const THICK_VISCOSITY_FACTOR = 2.0;
const THIN_VISCOSITY_FACTOR = 8.0;
// Real grains stop at once, where particles would creep on for seconds. So slow motion between granular particles is
// also damped at this rate for each substep, with an acceleration of at most this share of gravity for each pair.
const REST_DAMPING = 0.1;
const REST_DAMPING_LIMIT = 0.005;

var<storage, read> proxies: array<Proxy>;
var<storage, read> neighbours: array<u32>;
var<storage, read> points: array<Point>;
var<storage, read_write> stresses: array<Stress>;
var<storage, read> contacts: array<Contact>;

struct Sums {
  density: f32,
  gradient: vec3f,
  // Σ |gᵢⱼ|² / mⱼ: the part of the Jacobi diagonal that comes from moving the neighbours.
  response: f32,
  acceleration: vec3f,
  // For a material that bears shear. Column k is the change of velocity along axis k.
  velocityGradient: mat3x3f,
  // For a thin liquid: that matrix's symmetric part, with its shear doubled, and the kernel's moment matrix
  // Σ (xⱼ − xᵢ) ⊗ gᵢⱼ. That is the identity where the neighbours are complete and even.
  strainRate: Tensor,
  moment: Tensor,
}

// What all of a particle's pairs have in common.
struct Center {
  point: Point,
  artificialViscosity: f32,
  restDamping: f32,
  restDampingLimit: f32,
  // Surface tension over mass.
  pull: f32,
  // Whether it is a thin liquid whose surface tension outweighs gravity.
  isDrop: bool,
  // As in modules/mixture/pore.wgsl.
  smoothingScale: f32,
  drift: vec3f,
  // These are constants in each entry point, so that it carries only the sums that it needs.
  hasShear: bool,
  isMixed: bool,
}

fn withPair(old: Sums, center: Center, j: u32) -> Sums {
  let offset = points[j].position - center.point.position;
  let isScaled = HAS_PORES && !isGranular(center.point);
  var shrink = 1.0;
  if (isScaled) { shrink = 2.0 / (center.smoothingScale + smoothingScaleOf(j)); }
  let distanceSquared = dot(offset, offset);
  let distance = shrink * sqrt(distanceSquared);
  let gradient = kernelGradient(shrink * shrink * offset, distance);
  var relativeVelocity = points[j].velocity - center.point.velocity;
  var massRatio = 1.0;
  let viscous = viscousFactor(dot(relativeVelocity, gradient), distanceSquared);
  if (isScaled) { relativeVelocity += driftOf(j) - center.drift; }
  var pairFactor = center.artificialViscosity * viscous;
  if (center.hasShear) {
    pairFactor += clamp(center.restDamping * viscous, -center.restDampingLimit, center.restDampingLimit);
  }
  if (center.isMixed) {
    massRatio = center.point.mass / points[j].mass;
    pairFactor *= 2.0 / (1.0 + massRatio);
  }
  if (!center.isMixed || points[j].mass == center.point.mass) {
    pairFactor += center.pull * attraction(distance, center.isDrop);
  }

  var sums = old;
  sums.density += kernel(distance);
  sums.gradient += gradient;
  sums.response += dot(gradient, gradient) * massRatio;
  sums.acceleration += pairFactor * offset;
  if (center.isMixed && !isGranular(center.point)) {
    sums.acceleration += overturning(center.point, points[j], distance);
  }
  if (center.hasShear) {
    sums.velocityGradient += outer(relativeVelocity, gradient);
  } else {
    sums.strainRate.diagonal += relativeVelocity * gradient;
    sums.strainRate.shear += relativeVelocity.yzx * gradient.zxy + relativeVelocity.zxy * gradient.yzx;
    sums.moment.diagonal += offset * gradient;
    sums.moment.shear += offset.yzx * gradient.zxy;
  }
  return sums;
}

fn sumNeighbours(i: u32, center: Center) -> Sums {
  let count = particles[i].neighbourCount;
  let list = listOf(i, count);
  var sums = Sums();
  for (var quad = list.begin; quad < list.end; quad += list.step) {
    let four = quadAt(list, quad);
    sums = withPair(withPair(withPair(withPair(sums, center, four.x), center, four.y), center, four.z), center, four.w);
  }
  // The list is padded with the particle itself, whose own density must count exactly once.
  sums.density += KERNEL_PEAK * (1.0 - f32(4u * quadsFor(count) - count));
  sums.response /= center.point.mass;
  return sums;
}

// Unless the material sticks, a wall resists strain only along its normal. Along its face there is friction.
fn sumWalls(i: u32, center: Center, sticks: bool, sums: ptr<function, Sums>) {
  let point = center.point;
  let count = particles[i].contactCount;
  for (var k = 0u; k < count; k++) {
    if (contacts[listIndex(i, k)].gap >= center.smoothingScale) { continue; }
    let contact = contacts[listIndex(i, k)];
    let normal = contact.normal;
    let slope = contact.weight * wallSlope(contact.gap / center.smoothingScale) / center.smoothingScale;
    let density = contact.weight * wallDensity(contact.gap / center.smoothingScale);
    var relativeVelocity = point.velocity + center.drift;
    if (isWallMoving(contact)) {
      var motion = proxies[contact.body].velocity;
      if (center.hasShear) { motion = proxies[contact.body].extrapolatedVelocity; }
      relativeVelocity -= velocityAt(motion, point.position - proxies[contact.body].center) + slideOf(contact);
      sums.response += slope * proxies[contact.body].response;
    }
    let expansion = slope * dot(relativeVelocity, normal);
    let along = (slope * contact.gap - density) * normal;
    sums.density += density;
    sums.gradient -= slope * normal;
    sums.velocityGradient += outer(select(expansion * normal, slope * relativeVelocity, sticks), normal);
    sums.strainRate.diagonal += expansion * normal * normal;
    sums.strainRate.shear += 2.0 * expansion * normal.yzx * normal.zxy;
    sums.moment.diagonal += density + along * normal;
    sums.moment.shear += along.yzx * normal.zxy;
  }
}

// The inverse of the Jacobi diagonal: the change of stress that would cancel a unit of the particle's own strain rate
// in one substep.
fn jacobiGain(sums: Sums, mass: f32) -> f32 {
  return 1.0 / (frame.substepTime * max(sums.response + dot(sums.gradient, sums.gradient) / mass, MIN_RESPONSE / mass));
}

fn stressWithShear(i: u32, sums: Sums, material: Material, volume: f32) -> Tensor {
  let gain = jacobiGain(sums, material.mass) * inertiaOf(i) / volume;
  let expansion = trace(sums.velocityGradient);
  let old = particles[i].pressure;
  var pressure: f32;
  if (material.isGranular != 0u) {
    pressure = granularPressure(old, material, expansion, sums.density - 1.0, GRANULAR_RELAXATION * gain);
  } else {
    pressure = liquidPressure(old, material.mass, expansion, sums.density - 1.0, GRANULAR_RELAXATION * gain);
  }
  particles[i].pressure = pressure;
  let last = scaled(tensorOf(stresses[i]), 1.0 / volume);
  let warmStart =
    jaumannRotated(Tensor(last.diagonal - dot(last.diagonal, vec3f(1.0 / 3.0)), last.shear), sums.velocityGradient);
  let deviator = updatedDeviator(warmStart, material, sums.velocityGradient, pressure, SHEAR_RELAXATION * gain);
  return Tensor(deviator.diagonal - pressure, deviator.shear);
}

fn thinLiquidStress(i: u32, sums: Sums, mass: f32, volume: f32) -> Tensor {
  // Jitter would add to the drag on grains, and lift a floating body.
  let isFree = solidFractionOf(i) == 0.0 && (particles[i].flags & LOADS_BODY) == 0u;
  let depth = particles[i].pressure / (mass * length(frame.gravity) + 1e-20);
  let correction = correctionFor(sums.moment, restTimeOf(particles[i].flags), depth, isFree);
  let strongest = max(correction.diagonal.x, max(correction.diagonal.y, correction.diagonal.z));
  let maxGain = LIQUID_RELAXATION * jacobiGain(sums, mass) * inertiaOf(i) / (volume * strongest * strongest);
  let expansion = dot(correction.diagonal, sums.strainRate.diagonal) + dot(correction.shear, sums.strainRate.shear);
  let pressure = liquidPressure(particles[i].pressure, mass, expansion, sums.density - 1.0, maxGain);
  particles[i].pressure = pressure;
  return scaled(correction, -pressure);
}

// Pair viscosity of rate a resists a smooth flow with a stress of m·a/5 times the strain rate's deviator. This opposite
// stress cancels that, and leaves only what departs from a linear flow to be damped. Jitter has little strain rate.
fn viscousRefund(sums: Sums, center: Center) -> Tensor {
  // A drop has no gravity waves to keep, and would go on wobbling.
  if (center.isDrop) { return Tensor(); }
  let strainRate = sums.strainRate;
  // Missing neighbours weaken the viscosity once, but this twice: in the measured rate, and in the force.
  let fullness = max(dot(sums.moment.diagonal, vec3f(1.0 / 3.0)), 0.6);
  let deviator = Tensor(strainRate.diagonal - dot(strainRate.diagonal, vec3f(1.0 / 3.0)), 0.5 * strainRate.shear);
  return scaled(deviator, -0.2 * center.point.mass * center.artificialViscosity / fullness);
}

fn updateStress(i: u32, hasShear: bool, isMixed: bool) {
  let point = points[i];
  var material = materials[particles[i].material];
  if (hasShear) { material.cohesion += material.dampCohesion * dampness(wetnessOf(i)); }
  if (hasShear && isSticky(material) && logStiffeningOf(i) != 0.0) { material.viscosity *= exp(logStiffeningOf(i)); }
  let liquidFactor = select(THIN_VISCOSITY_FACTOR, THICK_VISCOSITY_FACTOR, hasShear);
  let artificialViscosity = frame.artificialViscosity * select(liquidFactor, 1.0, isGranular(point));
  let restDampingLimit = f32(material.isGranular) * REST_DAMPING_LIMIT * length(frame.gravity);
  let pull = material.surfaceTension / point.mass;
  let center = Center(
    point,
    artificialViscosity,
    REST_DAMPING / frame.substepTime,
    restDampingLimit,
    pull,
    !hasShear && pull > length(frame.gravity),
    smoothingScaleOf(i),
    driftOf(i),
    hasShear,
    isMixed
  );
  var sums = sumNeighbours(i, center);
  // Walls have no artificial viscosity to refund.
  let refund = viscousRefund(sums, center);
  sumWalls(i, center, isSticky(material), &sums);

  // What is stored is stress times volume.
  let volume = center.smoothingScale * center.smoothingScale * center.smoothingScale;
  var stress: Tensor;
  if (hasShear) {
    stress = stressWithShear(i, sums, material, volume);
  } else {
    stress = thinLiquidStress(i, sums, material.mass, volume);
    stress = Tensor(stress.diagonal + refund.diagonal, stress.shear + refund.shear);
    noteStrain(i, sums.strainRate);
  }
  // A value that is not finite would spread to the neighbours, so the particle is removed.
  if (!isFinite(stress.diagonal + stress.shear)) {
    stress = Tensor();
    particles[i].pressure = 0.0;
    particles[i].flags |= DEAD;
  }
  stresses[i] = stressAt(point.position, scaled(stress, volume));
  particles[i].compression = sums.density - 1.0;

  let explicitChange = frame.substepTime * sums.acceleration;
  particles[i].velocity += explicitChange;
  if (hasShear && isSticky(material)) { setExplicitChange(i, explicitChange); }
}

// For a world whose materials differ.
fn updateAnyStress(i: u32) {
  if (materials[particles[i].material].hasShear != 0u) {
    updateStress(i, true, true);
  } else {
    updateStress(i, false, true);
  }
}
