// The second half of an iteration: applies the stresses, and then contact and friction with walls.
// This operator is the transpose of the strain rate's, which is why momentum is kept.

#include "bindings.wgsl"

// Whether any body needs to be told of its load.
override HAS_LOADS: bool;

// A particle's centre comes no nearer to a wall.
const CLEARANCE = 0.35;
// The acceleration with which a particle is eased out of a wall, in recovery heads for each spacing. Granular material
// takes many times its weight to shove aside.
const LIQUID_EASING = 0.25;
const GRANULAR_EASING = 4.0;
// A wall without a friction of its own has this share of the material's, as a smooth retaining wall has of its soil's.
const WALL_FRICTION = 0.72;

// What a velocity is for: the next iteration, the end of the substep, or the start of the next one.
const TRYING = 0u;
const SETTLING = 1u;
const PREDICTING = 2u;

@group(0) @binding(5) var<storage, read> points: array<Point>;
@group(0) @binding(6) var<storage, read_write> trials: array<Trial>;
@group(0) @binding(7) var<storage, read> stresses: array<Stress>;
@group(0) @binding(8) var<storage, read> neighbours: array<u32>;
@group(0) @binding(9) var<storage, read> contacts: array<Contact>;
@group(0) @binding(10) var<storage, read_write> loads: array<Load>;

fn forceFromNeighbours(i: u32, stress: Stress) -> vec3f {
  let position = points[i].position;
  var gradientSum = vec3f(0.0);
  var force = vec3f(0.0);
  let list = listOf(i, particles[i].neighbourCount);
  for (var entry = list.begin; entry < list.end; entry += list.stride) {
    let j = neighbours[entry];
    let offset = points[j].position - position;
    let gradient = kernelGradient(offset, length(offset));
    gradientSum += gradient;
    force += stressTimes(stresses[j], gradient);
  }
  return force + stressTimes(stress, gradientSum);
}

// The speed with which a wall answers the stress that presses on it. A wall never pulls.
fn pressBack(contact: Contact, stress: Stress, mass: f32) -> f32 {
  let pressing = max(-dot(contact.normal, stressTimes(stress, contact.normal)), 0.0);
  return frame.substepTime * contact.weight * wallSlope(contact.gap) * pressing / mass;
}

// The change of velocity that stops a particle at a wall, and holds it there as far as friction can.
fn stopAndGrip(contact: Contact, material: Material, relativeVelocity: vec3f, pressed: f32) -> vec3f {
  let leaving = dot(relativeVelocity, contact.normal);
  let least = min((CLEARANCE - contact.gap) / frame.substepTime, frame.recoverySpeed);
  // Nothing may push a particle into a wall. One that is already there is eased out, or it would crush the rest.
  let forced = select(0.0, max(-leaving, 0.0), contact.gap > 0.0);
  let easing = select(LIQUID_EASING, GRANULAR_EASING, material.isGranular != 0u);
  let stop = clamp(least - leaving, 0.0, forced + frame.substepTime * easing * frame.recoveryHead);

  let sliding = relativeVelocity - leaving * contact.normal;
  var grip: f32;
  if (material.isGranular != 0u) {
    let friction = select(contact.friction, WALL_FRICTION * material.friction, contact.friction < 0.0);
    grip = min(friction * (pressed + stop) / (length(sliding) + 1e-12), 1.0);
  } else {
    // Viscous shear across half a spacing to a wall without slip.
    let rate = 2.0 * frame.substepTime * material.viscosity / material.mass * contact.weight * saturate(2.0 - 2.0 * contact.gap);
    grip = rate / (1.0 + rate);
  }
  return stop * contact.normal - select(0.0, grip, contact.gap > 0.0) * sliding;
}

// Tells a body of the impulse on it and, if it is dynamic, of how many particles are pushing at once.
fn load(contact: Contact, position: vec3f, impulse: vec3f, heldMass: f32) {
  let body = contact.body;
  let arm = position - proxies[body].center;
  let linear = vec3i(round(impulse * frame.substepTime * IMPULSE_SCALE));
  let angular = vec3i(round(cross(arm, impulse) * proxies[body].inverseRadius * frame.substepTime * IMPULSE_SCALE));
  atomicAdd(&loads[body].impulseX, linear.x);
  atomicAdd(&loads[body].impulseY, linear.y);
  atomicAdd(&loads[body].impulseZ, linear.z);
  atomicAdd(&loads[body].momentX, angular.x);
  atomicAdd(&loads[body].momentY, angular.y);
  atomicAdd(&loads[body].momentZ, angular.z);

  if (proxies[body].inverseMass == 0.0) { return; }
  let leverage = proxies[body].leverage;
  let lever = cross(arm, contact.normal);
  let slidingLeverage = 0.5 * ((leverage[0].x + leverage[1].y + leverage[2].z) * dot(arm, arm) - dot(arm, leverage * arm));
  let slope = contact.weight * wallSlope(contact.gap);
  atomicAdd(&loads[body].response, i32(RESPONSE_SCALE * slope * (1.0 + dot(lever, leverage * lever))));
  atomicAdd(&loads[body].contactLoad, i32(RESPONSE_SCALE * heldMass * (1.0 + slidingLeverage)));
}

fn takesLoad(body: u32, stage: u32) -> bool {
  return stage != PREDICTING && (proxies[body].inverseMass > 0.0 || (stage == SETTLING && proxies[body].isMeasured != 0u));
}

fn withWalls(i: u32, free: vec3f, stress: Stress, material: Material, stage: u32) -> vec3f {
  let position = points[i].position;
  let count = particles[i].contactCount;
  var velocity = free;
  for (var k = 0u; k < count; k++) {
    let contact = contacts[listIndex(i, k)];
    velocity += pressBack(contact, stress, material.mass) * contact.normal;
  }
  // The nearest wall has the last word.
  for (var k = count; k > 0u; k--) {
    let contact = contacts[listIndex(i, k - 1u)];
    let pressed = pressBack(contact, stress, material.mass);
    let change = stopAndGrip(contact, material, velocity - wallVelocity(contact.body, position), pressed);
    velocity += change;

    let isHeld = dot(change, contact.normal) > 1e-4 || (pressed > 0.0 && material.hasShear != 0u);
    let isTouching = contact.gap > 0.0 && (isHeld || contact.gap < 1.0);
    if (HAS_LOADS && isTouching && takesLoad(contact.body, stage)) {
      load(contact, position, -material.mass * (change + pressed * contact.normal), select(0.0, material.mass, isHeld));
    }
  }
  return velocity;
}

fn limited(velocity: vec3f, position: vec3f) -> vec3f {
  let speed = length(velocity);
  return select(velocity, velocity * (frame.speedLimit / speed), speed > frame.speedLimit && !isFallingAway(position));
}

fn updateVelocity(i: u32, stage: u32) {
  if (i >= tally.count) { return; }
  let material = materials[particles[i].material];
  let stress = stresses[i];
  let unstressed = particles[i].velocity;
  let push = forceFromNeighbours(i, stress) * (frame.substepTime / material.mass);
  // Nothing that neighbours read may be other than finite.
  if (!isFinite(unstressed + push)) {
    particles[i].flags |= DEAD;
    particles[i].velocity = vec3f(0.0);
    trials[i].velocity = vec3f(0.0);
    return;
  }
  let velocity = withWalls(i, limited(unstressed + push, points[i].position), stress, material, stage);
  if (stage == TRYING) {
    trials[i].velocity = velocity;
    return;
  }
  particles[i].velocity = velocity;
  particles[i].support += velocity - unstressed;
  // The next substep starts from these stresses, so its first trial is known without another pass.
  trials[i].velocity = withWalls(i, velocity + frame.substepTime * frame.gravity + push, stress, material, PREDICTING);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn tryVelocity(@builtin(global_invocation_id) thread: vec3u) {
  updateVelocity(thread.x, TRYING);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn settleVelocity(@builtin(global_invocation_id) thread: vec3u) {
  updateVelocity(thread.x, SETTLING);
}
