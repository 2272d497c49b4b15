// Grains collide with the surfaces that their particle has found. The including file binds `particles` and `contacts`.

#include "grain.wgsl"

// The share of a grain's sliding that a wall takes away, for each unit of speed with which the grain hits it.
const GRAIN_FRICTION = 1.0;

fn heightOverWall(contact: Contact, offset: vec3f) -> f32 {
  return contact.gap + dot(offset, contact.normal) - GRAIN_CLEARANCE;
}

fn isClearOfWalls(i: u32, offset: vec3f) -> bool {
  for (var k = 0u; k < particles[i].contactCount; k++) {
    if (heightOverWall(contacts[listIndex(i, k)], offset) < -0.5 * GRAIN_CLEARANCE) { return false; }
  }
  return true;
}

// Folds a new grain back out of the walls, which leaves no crust on them.
fn placed(i: u32, wanted: vec3f) -> vec3f {
  var offset = wanted;
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let contact = contacts[listIndex(i, k)];
    offset -= 2.0 * min(heightOverWall(contact, offset), 0.0) * contact.normal;
  }
  return collided(i, Grain(offset, vec3f(0.0)), offset).offset;
}

// Stops a grain that has moved from `start` into a wall.
fn collided(i: u32, moved: Grain, start: vec3f) -> Grain {
  var grain = moved;
  // Twice over, for corners that are not square.
  let count = particles[i].contactCount;
  for (var k = 0u; k < 2u * count; k++) {
    let contact = contacts[listIndex(i, k % count)];
    let depth = -heightOverWall(contact, grain.offset);
    if (depth <= 0.0) { continue; }
    let path = grain.offset - start;
    let slide = path - dot(path, contact.normal) * contact.normal;
    let grip = min(GRAIN_FRICTION * depth / (length(slide) + 1e-9), 1.0);
    grain.offset += depth * contact.normal - grip * slide;
    grain.velocity = (1.0 - grip) * (grain.velocity - dot(grain.velocity, contact.normal) * contact.normal);
  }
  return grain;
}
