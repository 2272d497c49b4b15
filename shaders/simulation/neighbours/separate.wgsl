// Takes out of each list the neighbours that are on the other side of a thin wall, so that neither pressure nor
// friction passes through it.

#include "../include/kernel.wgsl"
#include "../include/particle.wgsl"

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read> contacts: array<Contact>;
@group(0) @binding(5) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(6) var<storage, read_write> neighbours: array<u32>;

fn isBehind(contact: Contact, offset: vec3f) -> bool {
  return contact.gap > 0.0 && dot(offset, contact.normal) < -contact.gap;
}

// Two particles are apart when each is behind a wall of the other's, and those walls face away from each other.
// Both particles come to the same answer, which keeps momentum. Around a mere edge they stay neighbours.
fn hasOppositeWall(j: u32, wall: Contact, offset: vec3f) -> bool {
  for (var k = 0u; k < particles[j].contactCount; k++) {
    let other = contacts[listIndex(j, k)];
    if (other.body == wall.body && dot(other.normal, wall.normal) < -0.5 && isBehind(other, -offset)) { return true; }
  }
  return false;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn separateNeighbours(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= tally.count) { return; }
  let position = points[i].position;
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let wall = contacts[listIndex(i, k)];
    if (wall.gap >= SUPPORT) { break; }
    let list = listOf(i, particles[i].neighbourCount);
    var kept = list.begin;
    for (var entry = list.begin; entry < list.end; entry += list.stride) {
      let j = neighbours[entry];
      let offset = points[j].position - position;
      if (isBehind(wall, offset) && hasOppositeWall(j, wall, offset)) { continue; }
      if (kept != entry) { neighbours[kept] = j; }
      kept += list.stride;
    }
    particles[i].neighbourCount = kept / list.stride;
  }
}
