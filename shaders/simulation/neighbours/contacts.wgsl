// Finds the collider surfaces around each particle that has gone far since they were last found.

#include "../include/placement.wgsl"
#include "../include/roster.wgsl"
#include "shortlist.wgsl"

// Whether any part is a mesh. The walk of a mesh takes many registers, even where it is not run.
override HAS_MESHES: bool;

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(5) var<storage, read_write> contacts: array<Contact>;
@group(0) @binding(6) var<storage, read> parts: array<Part>;
@group(0) @binding(7) var<storage, read> proxies: array<Proxy>;
@group(0) @binding(8) var<storage, read> geometry: array<vec4u>;
@group(0) @binding(9) var<storage, read> slabs: array<u32>;

fn offerSurface(index: u32, view: View, surface: Surface) {
  let plane = vec4f(rotate(view.rotation, surface.normal), surface.distance - parts[index].skin);
  offer(plane, vec2u(parts[index].body, index));
}

// Whether a node lies wholly behind the nearest surface of its mesh so far. On a fine mesh most of them do.
fn isBehind(node: Node, nearest: Surface) -> bool {
  let front = dot(node.center, nearest.normal) + dot(node.halfSize, abs(nearest.normal));
  return front < COPLANAR - nearest.distance && distanceToNode(node) >= nearest.distance;
}

// Returns whether the particle is trapped in it.
fn offerMesh(partIndex: u32, view: View, reach: f32, wasTrapped: bool) -> bool {
  let part = parts[partIndex];
  // Contacts keep particles out, so the costly sign is needed only where a mesh has landed on them.
  if ((wasTrapped || part.hasArrived != 0u) && isInsideMesh(part, view.point)) {
    let exit = nearestOnMesh(part, view.point, INFINITY);
    offerSurface(partIndex, view, Surface(-exit.normal, -exit.distance));
    return true;
  }
  var nearest = Surface(vec3f(0.0), INFINITY);
  for (var index = 0u; index < part.nodeCount;) {
    let node = meshNode(part, index, view.point);
    if (distanceToNode(node) >= reach || isBehind(node, nearest)) { index = node.next; continue; }
    for (var t = node.firstTriangle; t < node.firstTriangle + node.triangleCount; t++) {
      let surface = triangleSurface(meshTriangle(part, t, view.point));
      if (surface.distance < reach) { offerSurface(partIndex, view, surface); }
      if (surface.distance < nearest.distance) { nearest = surface; }
    }
    index++;
  }
  return false;
}

// A wall that moves may come within reach before the round is over.
fn reachOf(index: u32, position: vec3f) -> f32 {
  let body = parts[index].body;
  let reach = CONTACT_REACH + parts[index].skin;
  if (proxies[body].isMoving == 0u) { return reach; }
  return reach + frame.roundTime * length(velocityAt(proxies[body].velocity, position - proxies[body].center));
}

// Returns the flags that the parts set on the particle.
fn visitParts(i: u32, wasTrapped: bool) -> u32 {
  let position = points[i].position;
  var flags = 0u;
  for (var index = nextPartNear(position, 0u); index < frame.partCount; index = nextPartNear(position, index + 1u)) {
    if (parts[index].drainAccount != 0u) { continue; }
    let view = viewOf(index, position);
    let reach = reachOf(index, position);
    if (HAS_MESHES && parts[index].kind == MESH) {
      flags |= select(0u, TRAPPED, offerMesh(index, view, reach, wasTrapped));
    } else {
      let surface = primitiveSurface(parts[index].kind, parts[index].halfSize, view.point);
      if (surface.distance < reach) { offerSurface(index, view, surface); }
    }
  }
  return flags;
}

// Returns WEIGHED if it touches a body whose load is wanted.
fn fileContacts(i: u32) -> u32 {
  var flags = 0u;
  for (var k = 0u; k < foundCount; k++) {
    let plane = foundPlanes[k];
    let body = foundSources[k].x;
    // A particle that is inside a collider walks out, and is not squeezed out.
    let weight = select(0.0, 1.0 - overlap(k), plane.w > 0.0);
    contacts[listIndex(i, k)] = Contact(plane.xyz, plane.w, body, parts[foundSources[k].y].friction, weight, proxies[body].isMoving);
    flags |= select(0u, WEIGHED, plane.w < 1.0 && proxies[body].isMeasured != 0u);
  }
  particles[i].contactCount = foundCount;
  particles[i].travel = 0.0;
  return flags;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn findContacts(@builtin(global_invocation_id) thread: vec3u) {
  let i = rostered(thread.x);
  if (i >= tally.count) { return; }
  let old = particles[i].flags;
  let isFresh = !isStale(particles[i].travel, particles[i].velocity);
  if (isFresh || !isSearchedFor(old, particles[i].material)) { return; }
  let flags = (old & ~TRAPPED) | visitParts(i, (old & TRAPPED) != 0u);
  let weighed = fileContacts(i);
  // A survey must not change what sleeps.
  particles[i].flags = select((flags & ~WEIGHED) | weighed, flags, frame.isSurvey != 0u);
}
