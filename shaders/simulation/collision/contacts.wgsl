// Finds the collider surfaces around each particle that has gone far since they were last found.

#include "../neighbours/active-list.wgsl"
#include "placement.wgsl"
#include "shortlist.wgsl"

// Whether any part is a mesh. The walk of a mesh takes many registers, even where it is not run.
override HAS_MESHES: bool;

var<uniform> sorted: Sorted;
var<storage, read> points: array<Point>;
var<storage, read_write> particles: array<Particle>;
var<storage, read_write> contacts: array<Contact>;
var<storage, read> instances: array<Instance>;
var<storage, read> proxies: array<Proxy>;

fn offerSurface(index: u32, view: View, surface: Surface) {
  let plane = vec4f(rotate(view.rotation, surface.normal), surface.distance - instances[index].skin);
  offer(plane, vec2u(instances[index].body, index));
}

// Whether a node lies wholly behind the nearest surface of its mesh so far. On a fine mesh most of them do.
fn isBehind(node: Node, nearest: Surface) -> bool {
  let front = dot(node.center, nearest.normal) + dot(node.halfSize, abs(nearest.normal));
  return front < COPLANAR - nearest.distance && distanceToNode(node) >= nearest.distance;
}

// Returns whether the particle is trapped in it.
fn offerMesh(instanceIndex: u32, view: View, reach: f32, wasTrapped: bool) -> bool {
  let instance = instances[instanceIndex];
  // Contacts keep particles out, so the costly sign is needed only where a mesh has landed on them.
  if ((wasTrapped || instance.hasArrived != 0u) && isInsideMesh(instance, view.point)) {
    let exit = nearestOnMesh(instance, view.point, INFINITY);
    offerSurface(instanceIndex, view, Surface(-exit.normal, -exit.distance));
    return true;
  }
  var nearest = Surface(vec3f(0.0), INFINITY);
  for (var index = 0u; index < instance.nodeCount;) {
    let node = meshNode(instance, index, view.point);
    if (distanceToNode(node) >= reach || isBehind(node, nearest)) { index = node.next; continue; }
    for (var t = node.firstTriangle; t < node.firstTriangle + node.triangleCount; t++) {
      let surface = triangleSurface(meshTriangle(instance, t, view.point));
      if (surface.distance < reach) { offerSurface(instanceIndex, view, surface); }
      if (surface.distance < nearest.distance) { nearest = surface; }
    }
    index++;
  }
  return false;
}

// A wall that moves may come within reach before the round is over.
fn reachOf(index: u32, position: vec3f) -> f32 {
  let body = instances[index].body;
  let reach = CONTACT_REACH + instances[index].skin;
  if (proxies[body].isMoving == 0u) { return reach; }
  return reach + frame.rebuildInterval * length(velocityAt(proxies[body].velocity, position - proxies[body].center));
}

// Returns the flags that the parts set on the particle.
fn visitInstances(i: u32, wasTrapped: bool) -> u32 {
  let position = points[i].position;
  var flags = 0u;
  for (var index = nextInstanceNear(position, 0u); index < frame.instanceCount; index = nextInstanceNear(position, index + 1u)) {
    if (instances[index].drainAccount != 0u) { continue; }
    let view = viewOf(index, position);
    let reach = reachOf(index, position);
    if (HAS_MESHES && instances[index].kind == MESH) {
      flags |= select(0u, TRAPPED, offerMesh(index, view, reach, wasTrapped));
    } else {
      let surface = primitiveSurface(instances[index].kind, instances[index].halfSize, view.point);
      if (surface.distance < reach) { offerSurface(index, view, surface); }
    }
  }
  return flags;
}

// Returns LOADS_BODY if it touches a body whose load is wanted.
fn storeContacts(i: u32) -> u32 {
  var flags = 0u;
  for (var k = 0u; k < foundCount; k++) {
    let plane = foundPlanes[k];
    let body = foundSources[k].x;
    // A particle that is inside a collider walks out, and is not squeezed out.
    let weight = select(0.0, 1.0 - overlap(k), plane.w > 0.0);
    contacts[listIndex(i, k)] = Contact(plane.xyz, plane.w, body, instances[foundSources[k].y].friction, weight, proxies[body].isMoving);
    flags |= select(0u, LOADS_BODY, plane.w < 1.0 && proxies[body].isMeasured != 0u);
  }
  particles[i].contactCount = foundCount;
  particles[i].travel = 0.0;
  return flags;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn findContacts(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (i >= sorted.count) { return; }
  let old = particles[i].flags;
  let isFresh = !isStale(particles[i].travel, particles[i].velocity);
  if (isFresh || !isSearchedFor(old, particles[i].material)) { return; }
  let flags = (old & ~TRAPPED) | visitInstances(i, (old & TRAPPED) != 0u);
  let loadsBody = storeContacts(i);
  // A survey must not change what sleeps.
  particles[i].flags = select((flags & ~LOADS_BODY) | loadsBody, flags, frame.isSurvey != 0u);
}
