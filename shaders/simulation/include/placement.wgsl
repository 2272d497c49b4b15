// Where parts are in the world. The including file binds `parts`, `proxies` and `geometry`.

#include "body.wgsl"
#include "mesh.wgsl"
#include "rotation.wgsl"

// A part as seen from a point.
struct View {
  // The point, in the part's frame.
  point: vec3f,
  // From the part's frame to the world's.
  rotation: vec4f,
}

// The first part from `start` on whose sweep holds the position, or else the part count. Skipping ahead in a loop of
// its own lets the threads of a wave visit different parts together.
fn nextPartNear(position: vec3f, start: u32) -> u32 {
  var index = start;
  while (index < frame.partCount && (any(position < parts[index].sweepMin) || any(position > parts[index].sweepMax))) {
    index++;
  }
  return index;
}

fn viewOf(part: Part, position: vec3f) -> View {
  let bodyRotation = proxies[part.body].rotation;
  let onBody = unrotate(bodyRotation, position - proxies[part.body].center);
  return View(unrotate(part.rotation, onBody - part.position), compose(part.rotation, bodyRotation));
}

fn unstretch(stretch: mat3x3f, point: vec3f) -> vec3f {
  let cofactors = mat3x3f(cross(stretch[1], stretch[2]), cross(stretch[2], stretch[0]), cross(stretch[0], stretch[1]));
  return point * cofactors / determinant(stretch);
}
