// Reads neighbour lists.
//
// Four indices of 24 bits share three words: the fourth is spread over their top bytes. The last four are made up
// with the particle's own index, whose kernel gradient is zero.

#include "../include/particle.wgsl"

// A particle at rest density has about 28 listed.
const MAX_NEIGHBOURS = 44u;
const INDEX_MASK = 0xffffffu;

var<storage, read> neighbours: array<u32>;

fn quadsFor(neighbourCount: u32) -> u32 {
  return (neighbourCount + 3u) / 4u;
}

// Where a particle's quads are, for a loop over them.
struct List {
  begin: u32,
  end: u32,
  // From word to word, and from quad to quad.
  stride: u32,
  step: u32,
}

fn listOf(particle: u32, neighbourCount: u32) -> List {
  return List(particle, listIndex(particle, 3u * quadsFor(neighbourCount)), frame.capacity, 3u * frame.capacity);
}

fn quadAt(list: List, first: u32) -> vec4u {
  let words = vec3u(neighbours[first], neighbours[first + list.stride], neighbours[first + 2u * list.stride]);
  let scattered = (words & vec3u(~INDEX_MASK)) >> vec3u(24u, 16u, 8u);
  return vec4u(words & vec3u(INDEX_MASK), scattered.x | scattered.y | scattered.z);
}

// For loops that are not worth taking four at a time.
fn neighbourOf(particle: u32, entry: u32) -> u32 {
  if (entry % 4u == 3u) { return quadAt(listOf(particle, 0u), listIndex(particle, entry / 4u * 3u)).w; }
  return neighbours[listIndex(particle, entry - entry / 4u)] & INDEX_MASK;
}
