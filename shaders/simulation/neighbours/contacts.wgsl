// Finds the collider surfaces around each particle for a round, and drains it if it is in a drain.
//
// Distance to the nearest surface alone would hide the second wall of a corner, so each particle keeps up to
// MAX_CONTACTS distinct ones.

#include "../include/ledger.wgsl"
#include "../include/particle.wgsl"
#include "../include/placement.wgsl"

// Whether any part is a mesh. The walk of a mesh takes many registers, even where it is not run.
override HAS_MESHES: bool;

// Further than a particle travels in a round, and than its grains stray.
const CONTACT_REACH = 2.3;
// Surfaces of one body whose normals have a larger cosine are one wall.
const SAME_WALL = 0.97;
const COPLANAR = 0.02;

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(5) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(6) var<storage, read> parts: array<Part>;
@group(0) @binding(7) var<storage, read> proxies: array<Proxy>;
@group(0) @binding(8) var<storage, read> geometry: array<vec4u>;
@group(0) @binding(9) var<storage, read> slabs: array<u32>;
@group(0) @binding(10) var<storage, read_write> ledger: Ledger;

// Nearest first, with room for one too many.
var<private> found: array<Contact, MAX_CONTACTS + 1u>;
var<private> foundCount = 0u;
// The account of a drain that the particle is in.
var<private> drain = 0u;

fn hides(near: Contact, far: Contact) -> bool {
  let cosine = dot(near.normal, far.normal);
  return near.body == far.body && (cosine > SAME_WALL || (near.gap > 0.0 && far.gap * cosine > near.gap - COPLANAR));
}

// How nearly a contact repeats one that is nearer, from 0 to 1.
fn overlap(k: u32) -> f32 {
  var most = 0.0;
  for (var nearer = 0u; nearer < k; nearer++) { most = max(most, dot(found[nearer].normal, found[k].normal)); }
  return saturate(most);
}

fn forget(k: u32) {
  foundCount--;
  for (var later = k; later < foundCount; later++) { found[later] = found[later + 1u]; }
}

fn forgetLeastUseful() {
  var worst = 1u;
  var worstScore = -INFINITY;
  for (var k = 1u; k < foundCount; k++) {
    let score = found[k].gap + CONTACT_REACH * overlap(k);
    if (score > worstScore) { worst = k; worstScore = score; }
  }
  forget(worst);
}

fn offer(part: Part, view: View, surface: Surface) {
  let contact = Contact(rotate(view.rotation, surface.normal), surface.distance - part.skin, part.body, part.friction, 1.0);
  var place = 0u;
  for (; place < foundCount && found[place].gap <= contact.gap; place++) {
    if (hides(found[place], contact)) { return; }
  }
  for (var k = foundCount; k > place; k--) {
    if (hides(contact, found[k - 1u])) { forget(k - 1u); }
  }
  for (var k = foundCount; k > place; k--) { found[k] = found[k - 1u]; }
  found[place] = contact;
  foundCount++;
  if (foundCount > MAX_CONTACTS) { forgetLeastUseful(); }
}

// Whether a node lies wholly behind the nearest surface of its mesh so far. On a fine mesh most of them do.
fn isBehind(node: Node, nearest: Surface) -> bool {
  let front = dot(node.center, nearest.normal) + dot(node.halfSize, abs(nearest.normal));
  return front < COPLANAR - nearest.distance && distanceToNode(node) >= nearest.distance;
}

fn offerMesh(part: Part, view: View, reach: f32) {
  var nearest = Surface(vec3f(0.0), INFINITY);
  for (var index = 0u; index < part.nodeCount;) {
    let node = meshNode(part, index, view.point);
    if (distanceToNode(node) >= reach || isBehind(node, nearest)) { index = node.next; continue; }
    for (var t = node.firstTriangle; t < node.firstTriangle + node.triangleCount; t++) {
      let surface = triangleSurface(meshTriangle(part, t, view.point));
      if (surface.distance < reach) { offer(part, view, surface); }
      if (surface.distance < nearest.distance) { nearest = surface; }
    }
    index++;
  }
}

fn isInDrain(part: Part, point: vec3f) -> bool {
  if (HAS_MESHES && part.kind == MESH) { return isInsideMesh(part, point); }
  return primitiveSurface(part.kind, part.halfSize, inverse(part.stretch) * point).distance < 0.0;
}

// Returns the flags that the part sets on the particle.
fn visit(part: Part, position: vec3f, wasTrapped: bool) -> u32 {
  let view = viewOf(part, position);
  if (part.drainAccount != 0u) {
    if (drain == 0u && frame.isSurvey == 0u && isInDrain(part, view.point)) { drain = part.drainAccount; }
    return 0u;
  }

  let wallVelocity = velocityAt(proxies[part.body].velocity, position - proxies[part.body].center);
  let reach = CONTACT_REACH + part.skin + length(wallVelocity) * frame.roundTime;
  if (!HAS_MESHES || part.kind != MESH) {
    let surface = primitiveSurface(part.kind, part.halfSize, view.point);
    if (surface.distance < reach) { offer(part, view, surface); }
    return 0u;
  }
  // Contacts keep particles out, so the costly sign is needed only where a mesh has landed on them.
  if ((wasTrapped || part.hasArrived != 0u) && isInsideMesh(part, view.point)) {
    let exit = nearestOnMesh(part, view.point, INFINITY);
    offer(part, view, Surface(-exit.normal, -exit.distance));
    return TRAPPED;
  }
  offerMesh(part, view, reach);
  return 0u;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn findContacts(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= tally.count) { return; }
  let position = points[i].position;
  let oldFlags = particles[i].flags;

  var flags = oldFlags & ~TRAPPED;
  for (var index = nextPartNear(position, 0u); index < frame.partCount; index = nextPartNear(position, index + 1u)) {
    flags |= visit(parts[index], position, (oldFlags & TRAPPED) != 0u);
  }
  for (var k = 0u; k < foundCount; k++) {
    // A particle that is inside a collider walks out, and is not squeezed out.
    found[k].weight = select(0.0, 1.0 - overlap(k), found[k].gap > 0.0);
    contacts[listIndex(i, k)] = found[k];
  }
  if (drain != 0u) {
    enter(drain, particles[i].material, DRAINED);
    enter(WORLD_ACCOUNT, particles[i].material, DRAINED);
    flags |= DEAD;
  }
  particles[i].contactCount = foundCount;
  particles[i].flags = flags;
}
