// Reads neighbour lists.
//
// A quad is four indices of 24 bits, packed in three words: the fourth is spread over their top bytes. The last quad is
// padded with the particle's own index, whose kernel gradient is zero.

#include "../include/particle.wgsl"

// A particle at rest density has about 28 neighbours listed.
const MAX_NEIGHBOURS = 44u;
const INDEX_MASK = 0xffffffu;

var<storage, read> neighbours: array<u32>;

fn quadsFor(neighbourCount: u32) -> u32 {
  return (neighbourCount + 3u) / 4u;
}

// The range of a particle's quads in `neighbours`, for a loop over them.
struct List {
  begin: u32,
  end: u32,
  // `stride` is the distance between the words of a quad, and `step` the distance between quads.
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

// Reads a single entry, for loops that are not worth unrolling by quads.
fn neighbourOf(particle: u32, entry: u32) -> u32 {
  if (entry % 4u == 3u) { return quadAt(listOf(particle, 0u), listIndex(particle, entry / 4u * 3u)).w; }
  return neighbours[listIndex(particle, entry - entry / 4u)] & INDEX_MASK;
}
