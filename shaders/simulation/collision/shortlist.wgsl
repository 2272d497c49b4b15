// Selects a particle's contacts from the surfaces near it. Keeping only the nearest would miss the second wall of a
// corner, so up to MAX_CONTACTS distinct surfaces are kept.

#include "../include/particle.wgsl"

// Two surfaces of one body count as one wall when the cosine between their normals exceeds this.
const SAME_WALL = 0.97;
// In spacings: the tolerance within which a point counts as lying in a plane.
const COPLANAR = 0.02;

// Sorted nearest first, with one spare entry for insertion. A plane is a normal and a gap. Its source is the index of a
// body and that of a shape instance.
var<private> foundPlanes: array<vec4f, MAX_CONTACTS + 1u>;
var<private> foundSources: array<vec2u, MAX_CONTACTS + 1u>;
var<private> foundCount = 0u;

// For two planes of one body: whether `far` is redundant, because it is parallel to `near` or its nearest point lies on
// or behind `near`.
fn hides(near: vec4f, far: vec4f) -> bool {
  let cosine = dot(near.xyz, far.xyz);
  return cosine > SAME_WALL || (near.w > 0.0 && far.w * cosine > near.w - COPLANAR);
}

// How nearly parallel plane k is to any nearer one, from 0 to 1.
fn overlap(k: u32) -> f32 {
  var most = 0.0;
  for (var nearer = 0u; nearer < k; nearer++) { most = max(most, dot(foundPlanes[nearer].xyz, foundPlanes[k].xyz)); }
  return saturate(most);
}

fn copyFound(source: u32, place: u32) {
  foundPlanes[place] = foundPlanes[source];
  foundSources[place] = foundSources[source];
}

fn removeFound(k: u32) {
  foundCount--;
  for (var later = k; later < foundCount; later++) { copyFound(later + 1u, later); }
}

fn removeLeastUseful() {
  var worst = 1u;
  var worstScore = -INFINITY;
  for (var k = 1u; k < foundCount; k++) {
    let score = foundPlanes[k].w + CONTACT_REACH * overlap(k);
    if (score > worstScore) { worst = k; worstScore = score; }
  }
  removeFound(worst);
}

fn offer(plane: vec4f, source: vec2u) {
  var place = 0u;
  if (foundCount > 0u) {
    for (; place < foundCount && foundPlanes[place].w <= plane.w; place++) {
      if (foundSources[place].x == source.x && hides(foundPlanes[place], plane)) { return; }
    }
    for (var k = foundCount; k > place; k--) {
      if (foundSources[k - 1u].x == source.x && hides(plane, foundPlanes[k - 1u])) { removeFound(k - 1u); }
    }
    for (var k = foundCount; k > place; k--) { copyFound(k - 1u, k); }
  }
  foundPlanes[place] = plane;
  foundSources[place] = source;
  foundCount++;
  if (foundCount > MAX_CONTACTS) { removeLeastUseful(); }
}
