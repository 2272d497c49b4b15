// Where parts are in the world.

#include "../include/matrix.wgsl"
#include "../include/rotation.wgsl"
#include "body.wgsl"
#include "mesh.wgsl"

// A part as seen from a point.
struct View {
  // The point, in the part's frame.
  point: vec3f,
  // From the part's frame to the world's.
  rotation: vec4f,
}

// Space is cut into this many slabs along each axis, and each slab has a bit for every part that reaches it.
const SLABS = 32u;

var<storage, read> instances: array<Instance>;
var<storage, read> broadPhase: array<u32>;
var<storage, read> proxies: array<Proxy>;

// The first part from `start` on whose sweep holds the position, or else the part count.
fn nextInstanceNear(position: vec3f, start: u32) -> u32 {
  let slab = vec3u(clamp((position - frame.slabOrigin) * frame.slabScale, vec3f(0.0), vec3f(f32(SLABS - 1u))));
  var index = start;
  while (index < frame.instanceCount) {
    let at = 3u * SLABS * (index / 32u) + vec3u(0u, SLABS, 2u * SLABS) + slab;
    let ahead = (broadPhase[at.x] & broadPhase[at.y] & broadPhase[at.z]) >> (index % 32u);
    if (ahead == 0u) {
      index = (index | 31u) + 1u;
      continue;
    }
    index += countTrailingZeros(ahead);
    if (all(position >= instances[index].sweepMin) && all(position <= instances[index].sweepMax)) { return index; }
    index++;
  }
  return frame.instanceCount;
}

fn viewOf(index: u32, position: vec3f) -> View {
  let body = instances[index].body;
  let rotation = compose(instances[index].rotation, proxies[body].rotation);
  let origin = rotate(proxies[body].rotation, instances[index].position);
  return View(unrotate(rotation, position - proxies[body].center - origin), rotation);
}

// A part's nearest surface, without its skin. A mesh is searched only within `reach`, and its distance has no sign.
fn surfaceOf(instance: Instance, point: vec3f, reach: f32) -> Surface {
  if (instance.kind == MESH) { return nearestOnMesh(instance, point, reach); }
  return primitiveSurface(instance.kind, instance.halfSize, point);
}
