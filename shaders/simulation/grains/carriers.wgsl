// Picks the granular particles that can be seen, and sizes the work on their grains.

#include "../include/kernel.wgsl"
#include "grain.wgsl"

// A particle is at the surface when its neighbours are few, or lie mostly to one side. Once there, it stays until it
// is clearly buried, so that the grains of a resting pile do not flicker.
const FEW_NEIGHBOURS = vec2f(23.0, 25.0);
const LOPSIDED = vec2f(0.16, 0.11);

// The pull of `smoothInward` from a side that is full of neighbours.
const FULL_SIDE = 4.2;

// The most workgroups in one row of a dispatch.
const ROW_LENGTH = 32768u;

// The renderer may draw every sprite, every second one, and so on up to this.
const MAX_STRIDE = 16u;

// The arguments of an indirect dispatch, and the number of carriers.
struct GrainWork {
  groupsX: u32,
  groupsY: u32,
  groupsZ: u32,
  carrierCount: atomic<u32>,
}

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> trials: array<Trial>;
@group(0) @binding(5) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(6) var<storage, read> neighbours: array<u32>;
@group(0) @binding(7) var<storage, read_write> carriers: array<Carrier>;
@group(0) @binding(8) var<storage, read_write> grainWork: GrainWork;
@group(0) @binding(9) var<storage, read_write> grainDraws: array<Draw, MAX_STRIDE>;
@group(0) @binding(10) var<storage, read> contacts: array<Contact>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn pickCarriers(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= tally.count || !isGranular(trials[i])) { return; }
  let position = points[i].position;

  var topSpeed = length(trials[i].velocity);
  var count = 0.0;
  var inward = vec3f(0.0);
  var smoothInward = vec3f(0.0);
  var company = 0.0;
  for (var k = 0u; k < particles[i].neighbourCount; k++) {
    let j = neighbours[listIndex(i, k)];
    topSpeed = max(topSpeed, length(trials[j].velocity));
    if (!isGranular(trials[j])) { continue; }
    let offset = points[j].position - position;
    count += 1.0;
    inward += offset;
    let nearness = max(SUPPORT - length(offset), 0.0);
    smoothInward += offset * nearness;
    company += nearness;
  }
  // A wall is not open air.
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let contact = contacts[listIndex(i, k)];
    smoothInward -= FULL_SIDE * contact.weight * saturate(1.5 - contact.gap) * saturate(company / 4.0) * contact.normal;
  }
  trials[i].outward = packOutward(-smoothInward / max(length(smoothInward), FULL_SIDE));

  let flags = particles[i].flags;
  let wasLoose = u32((flags & GRAINS_LOOSE) != 0u && frame.isSurvey == 0u);
  let isOpen = count < FEW_NEIGHBOURS[wasLoose] || length(inward) > LOPSIDED[wasLoose] * count;
  let isSeen = isOpen && materials[particles[i].material].hasPebbles == 0u;
  if (isSeen) {
    let state = select(UNEARTHED, select(MOVING, STILL, topSpeed < REST_SPEED), wasLoose != 0u);
    carriers[atomicAdd(&grainWork.carrierCount, 1u)] = Carrier(particles[i].support, i, 1.0 - smoothstep(1.5, 6.0, company), state);
  }
  particles[i].flags = select(flags & ~GRAINS_LOOSE, flags | GRAINS_LOOSE, isSeen);
  particles[i].support = vec3f(0.0);
}

@compute @workgroup_size(1)
fn planGrains() {
  let grains = atomicLoad(&grainWork.carrierCount) * grainsDrawn();
  let groups = (grains + WORKGROUP_SIZE - 1u) / WORKGROUP_SIZE;
  grainWork.groupsX = min(groups, ROW_LENGTH);
  grainWork.groupsY = (groups + ROW_LENGTH - 1u) / ROW_LENGTH;
  grainWork.groupsZ = 1u;
  for (var stride = 1u; stride <= MAX_STRIDE; stride++) {
    atomicStore(&grainDraws[stride - 1u].elements, 4u);
    atomicStore(&grainDraws[stride - 1u].instances, grains / stride);
  }
}
