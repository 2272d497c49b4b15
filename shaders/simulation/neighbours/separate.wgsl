// Removes from the neighbour lists the pairs that a thin wall separates.

#include "thin-walls.wgsl"

@compute @workgroup_size(WORKGROUP_SIZE)
fn separateNeighbours(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (i >= sorted.count || !isSearchedFor(particles[i].flags, particles[i].material)) { return; }
  particles[i].neighbourCount = removeSeparated(i, particles[i].neighbourCount);
}
