// Writes the indirect arguments of the passes that follow, and of the draw, from the counts so far.

#include "vertex.wgsl"

var<storage, read_write> surfaceCounts: Counts;
var<storage, read_write> surfaceGroups: Groups;
// The first is the mesh's draw. The second holds the vertex count.
var<storage, read_write> surfaceDraw: array<Draw, 2>;

@compute @workgroup_size(1)
fn planBlocks() {
  surfaceGroups.groups = vec3u(min(atomicLoad(&surfaceCounts.blocks), surfaceSizes.maxBlocks), 1u, 1u);
}

@compute @workgroup_size(1)
fn planVertices() {
  let vertices = min(atomicLoad(&surfaceCounts.vertices), surfaceSizes.maxVertices);
  surfaceGroups = Groups(vec3u((vertices + WORKGROUP_SIZE - 1u) / WORKGROUP_SIZE, 1u, 1u), vertices);
  atomicStore(&surfaceDraw[0].elements, min(atomicLoad(&surfaceCounts.indices), surfaceSizes.maxIndices));
  atomicStore(&surfaceDraw[0].instances, 1u);
  atomicStore(&surfaceDraw[1].elements, vertices);
}
