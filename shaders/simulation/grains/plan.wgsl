// Writes the indirect arguments for the passes over the carriers' grains, and for the draws of their sprites.

#include "carrier.wgsl"

// The most workgroups in one row of a dispatch.
const ROW_LENGTH = 32768u;

// The renderer may draw every sprite, every second one, and so on up to this.
const MAX_STRIDE = 16u;

// The numbers of awake and of sleeping carriers.
var<storage, read_write> carrierCounts: vec2u;
var<storage, read_write> grainWork: GrainWork;
var<storage, read_write> grainDraws: array<Draw, MAX_STRIDE>;

fn groupsFor(threads: u32) -> vec3u {
  let groups = (threads + WORKGROUP_SIZE - 1u) / WORKGROUP_SIZE;
  return vec3u(min(groups, ROW_LENGTH), (groups + ROW_LENGTH - 1u) / ROW_LENGTH, 1u);
}

@compute @workgroup_size(1)
fn planGrains() {
  let counts = carrierCounts;
  carrierCounts = vec2u(0u);
  let threads = counts * threadsPerCarrier();
  grainWork = GrainWork(groupsFor(counts.x), counts.x, groupsFor(threads.x), counts.y, groupsFor(threads.y));
  for (var stride = 1u; stride <= MAX_STRIDE; stride++) {
    atomicStore(&grainDraws[stride - 1u].elements, 4u);
    atomicStore(&grainDraws[stride - 1u].instances, (counts.x + counts.y) * grainsDrawn() / stride);
  }
}
