// Tells each particle how much of the other phase is around it. `neighbours` is bound to the lists of partners.

#include "../../simulation/include/attributes-write.wgsl"
#include "../../simulation/include/wetness.wgsl"
#include "../../simulation/neighbours/active-list.wgsl"
#include "../../simulation/neighbours/neighbours.wgsl"
#include "../../simulation/solver/bindings.wgsl"
#include "drag.wgsl"
#include "two-phase.wgsl"

// Liquid takes no more of the grains around it than this, which keeps its swell under 1.5.
const MAX_SOLID = 0.7;
// The most of their slip that drag may cancel in one substep. Grains take it explicitly, and would ring from 2 on.
const DRAG_RELAXATION = 1.4;
// The kernel's fringe is not real sand. So drag is at most this times the kernel's sum squared, or honey would stop short.
const FRINGE_DRAG = 6e5;
// Nor is liquid that skims a bed in it. Between these sums, its drag rises from a rough wall's share to all of the law's.
const SKIMMING = vec2f(0.25, 0.65);
const SKIMMING_SHARE = 0.04;
// Grains are part of a bed at the second of these numbers of neighbours, and suspended at the first.
const SUSPENSION = vec2f(3.0, 7.0);
// The solid share that a particle goes by lags behind the one around it, by up to this much at the edge of a bed and
// inside it. If its size followed every bump, the liquid there would never come to rest.
const BACKLASH = vec2f(0.12, 0.04);
// A material with less solid in it than this is itself a cloud.
const BED_PACKING = 0.3;
// Liquid is sparse in pores, and some grains that lie in it find this much less than their due.
const SATURATION_MARGIN = 1.15;

var<storage, read> neighbours: array<u32>;
var<storage, read> points: array<Point>;
var<storage, read> contacts: array<Contact>;

// The share of a kernel that walls leave open, as particles that stand half a spacing from them would find it.
fn openShare(i: u32) -> f32 {
  var share = 1.0;
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let contact = contacts[listIndex(i, k)];
    share *= 1.0 - contact.weight * wallDensity(0.5 * max(contact.gap, 0.0) + 0.25);
  }
  return share;
}

// Sums over a liquid particle's partners, by their shares.
struct Bed {
  solid: f32,
  // The kernel alone, and the greatest share.
  presence: f32,
  nearest: f32,
  velocity: vec3f,
  suspended: f32,
  // Solid volume over mass.
  lightness: f32,
  // These are also by fineness, as drag is.
  fineness: f32,
  grainVelocity: vec3f,
  away: vec3f,
}

fn bedAround(i: u32) -> Bed {
  let position = points[i].position;
  var bed = Bed();
  for (var entry = 0u; entry < pores[i].partnerCount; entry++) {
    let j = neighbourOf(i, entry);
    // A sleeper would not take its share.
    if ((particles[j].flags & ASLEEP) != 0u) { continue; }
    let grains = materials[particles[j].material];
    let offset = position - points[j].position;
    let nearness = kernel(length(offset));
    let share = grains.packing * nearness;
    bed.presence += nearness;
    bed.solid += share;
    bed.suspended += share * (1.0 - smoothstep(SUSPENSION.x, SUSPENSION.y, f32(particles[j].neighbourCount)) * saturate(grains.packing / BED_PACKING));
    bed.nearest = max(bed.nearest, share);
    bed.velocity += share * particles[j].velocity;
    bed.lightness += share * grains.packing / grains.mass;
    bed.fineness += share * grains.fineness;
    bed.grainVelocity += share * grains.fineness * particles[j].velocity;
    bed.away += share * grains.fineness * direction(offset);
  }
  return bed;
}

fn poreOf(i: u32) -> Pore {
  let bed = bedAround(i);
  var pore = Pore();
  pore.partnerCount = pores[i].partnerCount;
  pore.position = points[i].position;
  pore.smoothingScale = 1.0;
  pore.inertia = 1.0;
  if (bed.solid < 1e-6) { return pore; }

  let liquid = materials[particles[i].material];
  let velocity = particles[i].velocity;
  let solid = min(bed.solid / openShare(i), MAX_SOLID);
  let presence = bed.presence * solid / bed.solid;
  let suspended = bed.suspended / bed.solid;
  let slack = (1.0 - suspended) * min(mix(BACKLASH.x, BACKLASH.y, saturate(presence * presence)), 0.8 * solid);
  // One that is new to the grains has nothing to lag with.
  let last = select(solid, solidFractionOf(i), solidFractionOf(i) > 0.0);
  pore.solid = min(clamp(last, solid - slack, solid + slack), MAX_SOLID);
  pore.weight = pore.solid / bed.solid;
  pore.fineness = pore.weight * bed.fineness;
  let open = 1.0 - pore.solid;
  let lightness = bed.lightness / bed.solid;
  pore.smoothingScale = pow(open, -1.0 / 3.0);
  pore.drift = pore.weight * bed.velocity - pore.solid * velocity;
  pore.inertia = 1.0 / (open * max(open + pore.solid * lightness * liquid.mass, 1.0));

  pore.grainVelocity = bed.grainVelocity / bed.fineness;
  pore.away = bed.away / bed.fineness;
  // The liquid takes drag implicitly. So a steady slip is exactly the law's, even through a bed that is held still.
  let law = dragRate(liquid, solid, solid * (1.0 - bed.nearest / bed.solid), bed.fineness / bed.solid, distance(velocity, pore.grainVelocity));
  let inside = max(smoothstep(SKIMMING.x, SKIMMING.y, presence), suspended);
  let rate = frame.substepTime * min(mix(SKIMMING_SHARE, 1.0, inside) * law, FRINGE_DRAG * bed.presence * bed.presence);
  let compliance = solid / liquid.mass;
  pore.drag = min(rate / (1.0 + rate * compliance), DRAG_RELAXATION / (compliance + open * lightness)) * solid / pore.fineness;
  return pore;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn measurePores(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (!isAwake(i)) { return; }
  if (isGranular(points[i])) {
    pores[i].grainVelocity = particles[i].velocity;
  } else {
    let pore = poreOf(i);
    pores[i] = pore;
    if (frame.isSurvey == 0u) { setSolidFraction(i, pore.solid); }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn wetGrains(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (!isAwake(i) || !isGranular(points[i]) || frame.isSurvey != 0u) { return; }
  var filled = 0.0;
  for (var entry = 0u; entry < pores[i].partnerCount; entry++) {
    let j = neighbourOf(i, entry);
    filled += kernel(distance(points[j].position, points[i].position)) / (1.0 - pores[j].solid);
  }
  let saturation = saturate(SATURATION_MARGIN * filled / openShare(i));
  let flags = particles[i].flags;
  let drained = min(wetnessOf(i), DRAINED_WETNESS);
  setWetness(i, max(select(wetnessOf(i), drained, (flags & IMMERSED) != 0u), saturation));
  particles[i].flags = select(flags & ~IMMERSED, flags | IMMERSED, saturation > 0.0 && saturation >= drained);
}
