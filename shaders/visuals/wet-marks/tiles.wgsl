// Wet marks are square tiles that lie on the colliders, each in its body's own frame. Each corner of a tile has a life:
// the share of the drying time for which it will stay wet, which is negative outside a mark. A mark's outline is where
// the interpolated life is zero, so it shrinks as it dries.

#include "../../simulation/collision/body.wgsl"
#include "../../simulation/include/particle.wgsl"
#include "../../simulation/include/rotation.wgsl"

// The side of a tile, in spacings.
const TILE_SIDE = 1.5;
// A tile is kept in one of this many consecutive places of the hash table.
const WAYS = 8u;
// How many bodies can be marked at once, and how many of the simulation's slots are looked at.
const MAX_MARKED = 64u;
const MAX_SLOTS = 1024u;
// The fixed-point scale of `Tile.soaking`.
const SOAKING_SCALE = 1024.0;

struct Tile {
  // Until the tile is laid, its corners are on the plane of the contact that made it.
  corners: array<vec3f, 4>,
  normal: vec3f,
  // Zero if the place is free.
  key: atomic<u32>,
  // One more than each corner's life.
  lives: vec4f,
  // One more than the life that the liquid on it gives each corner in this frame.
  soaking: array<atomic<u32>, 4>,
  // The body's slot in the simulation, its mark, and whether the tile has been laid.
  body: u32,
  mark: u32,
  isLaid: u32,
}

struct Marking {
  // The share of the drying time that has passed since the tiles were last updated.
  drying: f32,
  // For each slot, the number that its body is marked under, or 0 for one that shows no marks. The number modulo
  // MAX_MARKED is a row of the renderer's poses.
  marks: array<vec4u, 256>,
}
const_assert MAX_SLOTS == 4u * 256u;

var<uniform> marking: Marking;
var<storage, read> proxies: array<Proxy>;
var<storage, read_write> tiles: array<Tile>;

fn toBody(body: u32, position: vec3f) -> vec3f {
  return unrotate(proxies[body].rotation, position - proxies[body].center);
}

fn fromBody(body: u32, position: vec3f) -> vec3f {
  return proxies[body].center + rotate(proxies[body].rotation, position);
}
