// Keeps the surfaces that matter most to a particle. Distance to the nearest alone would hide the second wall of a
// corner, so it keeps up to MAX_CONTACTS distinct ones.

#include "../include/particle.wgsl"

// Surfaces of one body whose normals have a larger cosine are one wall.
const SAME_WALL = 0.97;
const COPLANAR = 0.02;

// Nearest first, with room for one too many. A plane is a normal and a gap. Its source is a body and a part.
var<private> foundPlanes: array<vec4f, MAX_CONTACTS + 1u>;
var<private> foundSources: array<vec2u, MAX_CONTACTS + 1u>;
var<private> foundCount = 0u;

// For two planes of one body.
fn hides(near: vec4f, far: vec4f) -> bool {
  let cosine = dot(near.xyz, far.xyz);
  return cosine > SAME_WALL || (near.w > 0.0 && far.w * cosine > near.w - COPLANAR);
}

// How nearly a plane repeats one that is nearer, from 0 to 1.
fn overlap(k: u32) -> f32 {
  var most = 0.0;
  for (var nearer = 0u; nearer < k; nearer++) { most = max(most, dot(foundPlanes[nearer].xyz, foundPlanes[k].xyz)); }
  return saturate(most);
}

fn copyFound(source: u32, place: u32) {
  foundPlanes[place] = foundPlanes[source];
  foundSources[place] = foundSources[source];
}

fn forget(k: u32) {
  foundCount--;
  for (var later = k; later < foundCount; later++) { copyFound(later + 1u, later); }
}

fn forgetLeastUseful() {
  var worst = 1u;
  var worstScore = -INFINITY;
  for (var k = 1u; k < foundCount; k++) {
    let score = foundPlanes[k].w + CONTACT_REACH * overlap(k);
    if (score > worstScore) { worst = k; worstScore = score; }
  }
  forget(worst);
}

fn offer(plane: vec4f, source: vec2u) {
  var place = 0u;
  if (foundCount > 0u) {
    for (; place < foundCount && foundPlanes[place].w <= plane.w; place++) {
      if (foundSources[place].x == source.x && hides(foundPlanes[place], plane)) { return; }
    }
    for (var k = foundCount; k > place; k--) {
      if (foundSources[k - 1u].x == source.x && hides(plane, foundPlanes[k - 1u])) { forget(k - 1u); }
    }
    for (var k = foundCount; k > place; k--) { copyFound(k - 1u, k); }
  }
  foundPlanes[place] = plane;
  foundSources[place] = source;
  foundCount++;
  if (foundCount > MAX_CONTACTS) { forgetLeastUseful(); }
}
