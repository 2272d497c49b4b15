// Shapes an anisotropic kernel, or droplet, for each liquid particle: wide and smoothed in a pool, flat on a wall, and
// elongated in a stream.

#include "../../simulation/include/attributes.wgsl"
#include "../../simulation/include/kernel.wgsl"
#include "../../simulation/neighbours/neighbours.wgsl"
#include "surface.wgsl"

// With LONE_RADIUS, a lone droplet shows the volume of its particle. BULK_RADIUS smooths over how particles are packed.
const LONE_RADIUS = 1.3;
const BULK_RADIUS = 2.0;
// A narrower droplet could slip between the grid's nodes. In cells.
const MIN_RADIUS = 1.75;
// Falling stretches a stream, so a droplet is lengthened to match: by this factor per recovery speed.
const STRETCH = 1.2;
const MAX_STRETCH = 3.5;
// How far a surface droplet moves along its normal, towards the mean height of those beside it.
const LEVELLING = 0.9;
// How far a droplet of a stream or a sheet moves towards the middle of its neighbours (Yu and Turk 2013).
const CENTER_SMOOTHING = 0.7;
// Normalising a droplet's weight by the local field inflates the surface, where the field is low. This offsets that.
const WEIGHT_CORRECTION = 0.93;
// The length of the kernel's summed gradient at a flat surface.
const SURFACE_GRADIENT = 0.5;
// Liquid at a solid fraction above y is not meshed, and shows only as the grains' wetness. Above x, the mesh may pass
// near it. So the mesh ends just under a bed's surface.
const BURIED_SOLID_FRACTION = vec2f(0.1, 0.4);

var<storage, read> points: array<Point>;
var<storage, read> particles: array<Particle>;
var<storage, read> neighbours: array<u32>;
var<storage, read> contacts: array<Contact>;
var<storage, read_write> droplets: array<Droplet>;

fn isShown(i: u32) -> bool {
  return !isGranular(points[i]) && (particles[i].flags & DEAD) == 0u && solidFractionOf(i) < BURIED_SOLID_FRACTION.y;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn measureDroplets(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count) { return; }
  var droplet = Droplet();
  if (isShown(i)) {
    // Liquid is sparser among grains.
    let shrink = pow(1.0 - solidFractionOf(i), 1.0 / 3.0);
    let position = points[i].position;
    var fill = KERNEL_PEAK;
    var inward = vec3f(0.0);
    for (var entry = 0u; entry < particles[i].neighbourCount; entry++) {
      let j = neighbourOf(i, entry);
      let offset = shrink * (points[j].position - position);
      let distance = length(offset);
      inward += kernelGradient(offset, distance);
      fill += kernel(distance);
    }
    for (var k = 0u; k < particles[i].contactCount; k++) {
      let contact = contacts[listIndex(i, k)];
      inward -= 0.5 * contact.weight * wallSlope(contact.gap) * contact.normal;
    }
    droplet.outward = -inward / SURFACE_GRADIENT;
    droplet.bulk = smoothstep(0.42, 0.72, fill);
    let isAtWall = particles[i].contactCount > 0u && contacts[i].gap < 1.2;
    droplet.isOuter =
      u32(fill < 0.94 || length(droplet.outward) > 0.25 || isAtWall || solidFractionOf(i) > BURIED_SOLID_FRACTION.x);
  }
  droplets[i] = droplet;
}

fn withShape(i: u32, measured: Droplet) -> Droplet {
  var droplet = measured;
  let radius = mix(LONE_RADIUS, BULK_RADIUS, droplet.bulk);
  let velocity = particles[i].velocity;
  var axis = direction(velocity + vec3f(0.0, 1e-3, 0.0));
  var stretch = clamp(STRETCH * length(velocity) / frame.recoverySpeed, 1.0, MAX_STRETCH);
  var spread = pow(stretch, -0.25);
  if (particles[i].contactCount > 0u && puddleFactor(contacts[i]) > 0.5) {
    axis = contacts[i].normal;
    stretch = 1.0;
    spread = 2.1;
  }
  let least = MIN_RADIUS * surfaceSizes.cell;
  droplet.axis = axis * max(radius * mix(stretch, 1.0, droplet.bulk), least);
  droplet.radius = max(radius * mix(spread, 1.0, droplet.bulk), least);
  return droplet;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn shapeDroplets(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count || !isShown(i)) { return; }
  let position = points[i].position;
  let droplet = withShape(i, droplets[i]);
  let ownOpenness = saturate(length(droplet.outward));

  var field = 1.0;
  var normal = droplet.outward;
  var middle = vec4f(0.0, 0.0, 0.0, 1.0);
  // The mean offset of the neighbours that lie in the same surface, and its weight.
  var level = vec4f(0.0, 0.0, 0.0, 1.0);
  for (var entry = 0u; entry < particles[i].neighbourCount; entry++) {
    let j = neighbourOf(i, entry);
    let offset = points[j].position - position;
    let nearness = saturate(1.0 - dot(offset, offset) / (SUPPORT * SUPPORT));
    let outward = droplets[j].outward;
    field += falloff(droplet, offset);
    normal += nearness * outward;
    middle += nearness * vec4f(offset, 1.0);
    level += nearness * saturate(dot(outward, droplet.outward)) * vec4f(offset, 1.0);
  }
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let contact = contacts[listIndex(i, k)];
    field /= shareBeforeWall(droplet, contact, contact.gap);
  }
  let up = direction(normal);
  var shift = LEVELLING * ownOpenness * dot(level.xyz / level.w, up) * up;
  shift += CENTER_SMOOTHING * (1.0 - droplet.bulk * droplet.bulk) * middle.xyz / middle.w;
  if (particles[i].contactCount > 0u) {
    shift -= (1.0 - droplet.bulk) * puddleFactor(contacts[i]) * max(contacts[i].gap - 0.15, 0.0) * contacts[i].normal;
  }
  // Neighbours are reading `outward`, so the rest is written field by field.
  droplets[i].position = position + shift;
  droplets[i].weight = WEIGHT_CORRECTION / field;
  droplets[i].normal = normal / max(length(normal), 3.0);
  droplets[i].axis = droplet.axis;
  droplets[i].radius = droplet.radius;
}
