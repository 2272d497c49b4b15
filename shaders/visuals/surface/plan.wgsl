// Writes the indirect arguments of the passes that follow, and of the draw, from the counts so far.

#include "surface.wgsl"

var<storage, read_write> surfaceCounts: Counts;
var<storage, read_write> surfaceGroups: vec3u;
// The first is the mesh's draw. The second holds the vertex count.
var<storage, read_write> surfaceDraw: array<Draw, 2>;

@compute @workgroup_size(1)
fn planBlocks() {
  surfaceGroups = vec3u(min(atomicLoad(&surfaceCounts.blocks), surfaceSizes.maxBlocks), 1u, 1u);
}

@compute @workgroup_size(1)
fn planVertices() {
  let vertices = min(atomicLoad(&surfaceCounts.vertices), surfaceSizes.maxVertices);
  surfaceGroups = vec3u((vertices + WORKGROUP_SIZE - 1u) / WORKGROUP_SIZE, 1u, 1u);
  atomicStore(&surfaceDraw[0].elements, min(atomicLoad(&surfaceCounts.indices), surfaceSizes.maxIndices));
  atomicStore(&surfaceDraw[0].instances, 1u);
  atomicStore(&surfaceDraw[1].elements, vertices);
}
