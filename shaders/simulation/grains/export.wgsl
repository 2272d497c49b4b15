// Writes out every grain, buried or not, in blocks that follow the particles' order.

#include "walls.wgsl"

@group(0) @binding(2) var<uniform> sorted: Sorted;
@group(0) @binding(3) var<storage, read> particles: array<Particle>;
@group(0) @binding(4) var<storage, read> contacts: array<Contact>;
@group(0) @binding(5) var<storage, read> grains: array<PackedGrain>;
// Offsets from the particle, three floats each.
@group(0) @binding(6) var<storage, read_write> grainOffsets: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn exportGrains(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count || materials[particles[i].material].isGranular == 0u) { return; }
  let walls = wallsOf(i);
  for (var k = 0u; k < frame.grainsPerParticle; k++) {
    var offset = offsetOf(grains[grainIndex(particles[i].slot, k)]);
    if ((particles[i].flags & GRAINS_LOOSE) == 0u || k % frame.grainStride != 0u) {
      offset = folded(walls, homeOffset(particles[i].id, k));
      offset += wayOut(walls, offset);
    }
    let first = 3u * (i * frame.grainsPerParticle + k);
    for (var axis = 0u; axis < 3u; axis++) { grainOffsets[first + axis] = offset[axis]; }
  }
}
