// Writes a neighbour list.

#include "neighbours.wgsl"

var<storage, read_write> neighbours: array<u32>;

// The list under construction. The spare entry lets a search write a candidate before it knows whether to keep it.
var<private> candidates: array<u32, MAX_NEIGHBOURS + 1u>;

fn storeCandidates(i: u32, count: u32) {
  for (var quad = 0u; quad < quadsFor(count); quad++) {
    let entries = 4u * quad + vec4u(0u, 1u, 2u, 3u);
    let found = vec4u(candidates[entries.x], candidates[entries.y], candidates[entries.z], candidates[entries.w]);
    let four = select(vec4u(i), found, entries < vec4u(count));
    let words = four.xyz | ((vec3u(four.w) << vec3u(24u, 16u, 8u)) & vec3u(~INDEX_MASK));
    let first = listIndex(i, 3u * quad);
    neighbours[first] = words.x;
    neighbours[first + frame.capacity] = words.y;
    neighbours[first + 2u * frame.capacity] = words.z;
  }
}
