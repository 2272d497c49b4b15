// Where parts are in the world. The including file binds `parts`, `slabs`, `proxies` and `geometry`.

#include "body.wgsl"
#include "matrix.wgsl"
#include "mesh.wgsl"
#include "rotation.wgsl"

// A part as seen from a point.
struct View {
  // The point, in the part's frame.
  point: vec3f,
  // From the part's frame to the world's.
  rotation: vec4f,
}

// Space is cut into this many slabs along each axis, and each slab has a bit for every part that reaches it.
const SLABS = 32u;

// The first part from `start` on whose sweep holds the position, or else the part count.
fn nextPartNear(position: vec3f, start: u32) -> u32 {
  let slab = vec3u(clamp((position - frame.slabOrigin) * frame.slabScale, vec3f(0.0), vec3f(f32(SLABS - 1u))));
  var index = start;
  while (index < frame.partCount) {
    let at = 3u * SLABS * (index / 32u) + vec3u(0u, SLABS, 2u * SLABS) + slab;
    let ahead = (slabs[at.x] & slabs[at.y] & slabs[at.z]) >> (index % 32u);
    if (ahead == 0u) {
      index = (index | 31u) + 1u;
      continue;
    }
    index += countTrailingZeros(ahead);
    if (all(position >= parts[index].sweepMin) && all(position <= parts[index].sweepMax)) { return index; }
    index++;
  }
  return frame.partCount;
}

fn viewOf(index: u32, position: vec3f) -> View {
  let body = parts[index].body;
  let rotation = compose(parts[index].rotation, proxies[body].rotation);
  let origin = rotate(proxies[body].rotation, parts[index].position);
  return View(unrotate(rotation, position - proxies[body].center - origin), rotation);
}

// A part's nearest surface, without its skin. A mesh is searched only within `reach`, and its distance has no sign.
fn surfaceOf(part: Part, point: vec3f, reach: f32) -> Surface {
  if (part.kind == MESH) { return nearestOnMesh(part, point, reach); }
  return primitiveSurface(part.kind, part.halfSize, point);
}
