// Takes out of a list the neighbours that are on the other side of a thin wall, so that neither pressure nor
// friction passes through it.

#include "../include/kernel.wgsl"
#include "active-list.wgsl"
#include "list-write.wgsl"

var<uniform> sorted: Sorted;
var<storage, read> points: array<Point>;
var<storage, read> contacts: array<Contact>;
var<storage, read_write> particles: array<Particle>;
var<storage, read_write> neighbours: array<u32>;

fn isBehind(contact: Contact, offset: vec3f) -> bool {
  return contact.gap > 0.0 && dot(offset, contact.normal) < -contact.gap;
}

// Two particles are apart when each is behind a wall of the other's, and those walls face away from each other.
// Both particles come to the same answer, which keeps momentum. Around a mere edge they stay neighbours.
fn hasOppositeWall(j: u32, wall: Contact, offset: vec3f) -> bool {
  // A sleeper's walls are not known, and it has no momentum to keep.
  if ((particles[j].flags & ASLEEP) != 0u) { return true; }
  for (var k = 0u; k < particles[j].contactCount; k++) {
    let other = contacts[listIndex(j, k)];
    if (other.body == wall.body && dot(other.normal, wall.normal) < -0.5 && isBehind(other, -offset)) { return true; }
  }
  return false;
}

fn areApart(i: u32, j: u32, wallCount: u32) -> bool {
  let offset = points[j].position - points[i].position;
  for (var k = 0u; k < wallCount; k++) {
    let wall = contacts[listIndex(i, k)];
    if (isBehind(wall, offset) && hasOppositeWall(j, wall, offset)) { return true; }
  }
  return false;
}

// Most particles by a wall have no neighbour behind it, and this finds that out quickly.
fn hasAnyBehind(i: u32, count: u32, wallCount: u32) -> bool {
  var normals = mat4x3f();
  var gaps = vec4f(1.0);
  for (var k = 0u; k < wallCount; k++) {
    normals[k] = contacts[listIndex(i, k)].normal;
    gaps[k] = contacts[listIndex(i, k)].gap;
  }
  let position = points[i].position;
  var lowest = vec4f(0.0);
  let list = listOf(i, count);
  for (var quad = list.begin; quad < list.end; quad += list.step) {
    let four = quadAt(list, quad);
    for (var k = 0u; k < 4u; k++) { lowest = min(lowest, (points[four[k]].position - position) * normals); }
  }
  return any(lowest < -gaps);
}

// Returns how many are left in the particle's list.
fn separated(i: u32, count: u32) -> u32 {
  let wallCount = particles[i].contactCount;
  if (wallCount == 0u || !hasAnyBehind(i, count, wallCount)) { return count; }

  var kept = 0u;
  for (var entry = 0u; entry < count; entry++) {
    candidates[kept] = neighbourOf(i, entry);
    kept += u32(!areApart(i, candidates[kept], wallCount));
  }
  if (kept < count) { storeCandidates(i, kept); }
  return kept;
}
