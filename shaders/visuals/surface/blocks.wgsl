// The sparse grid: blocks of 4 × 4 × 4 nodes, one to a workgroup, found through a hash table.

#include "surface.wgsl"

const BLOCK_SIDE = 4;
const BLOCK_NODES = 64u;
const_assert BLOCK_NODES == WORKGROUP_SIZE;
const NO_BLOCK = 0xffffffffu;
// The fixed-point scales of `Node.field` and `Node.film`.
const FIELD_SCALE = 65536.0;
const FILM_SCALE = 2048.0;
// `Node.nearest` holds the nearest particle's index in this many low bits. Above them is that particle's falloff, so
// that `atomicMax` selects it.
const PARTICLE_BITS = 22u;

struct Block {
  // In blocks.
  place: vec3i,
}

struct Slot {
  // Zero if the slot is free.
  key: atomic<u32>,
  blockIndex: u32,
}

struct Node {
  field: atomic<u32>,
  // Two sums of 16 bits: the part of the field that comes from films, and that times their thickness.
  film: atomic<u32>,
  nearest: atomic<u32>,
  // For the cell whose lowest corner this node is: the vertex index, above an 8-bit mask of the inside corners.
  cell: u32,
}

fn cornerOffset(corner: u32) -> vec3i {
  return vec3i((vec3u(corner) >> vec3u(0u, 1u, 2u)) & vec3u(1u));
}

fn nodeIndex(blockIndex: u32, node: vec3i) -> u32 {
  return blockIndex * BLOCK_NODES +
    u32(dot(node & vec3i(BLOCK_SIDE - 1), vec3i(1, BLOCK_SIDE, BLOCK_SIDE * BLOCK_SIDE)));
}
