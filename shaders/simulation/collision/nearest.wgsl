// Projects a point onto the nearest collider.

#include "placement.wgsl"

const ANY_BODY = 0xffffffffu;

struct Foot {
  position: vec3f,
  normal: vec3f,
}

// Given a point that is about on a surface, and about that surface's normal, finds both exactly. A point beyond an edge
// comes back to the edge, and keeps its normal. With no surface within reach, the guess stands.
fn footNear(guess: Foot, body: u32) -> Foot {
  // From a little in front of the surface, its side is not in doubt.
  const LIFT = 0.25;
  let probe = guess.position + LIFT * guess.normal;
  var foot = guess;
  var least = CONTACT_REACH;
  for (var index = nextInstanceNear(probe, 0u); index < frame.instanceCount;
       index = nextInstanceNear(probe, index + 1u)) {
    let instance = instances[index];
    if (instance.drainAccount != 0u || (body != ANY_BODY && instance.body != body)) { continue; }
    let view = viewOf(index, probe);
    let surface = surfaceOf(instance, view.point, least);
    if (abs(surface.distance) >= least) { continue; }
    least = abs(surface.distance);
    let away = rotate(view.rotation, surface.normal);
    let agreement = dot(away, guess.normal);
    foot.normal = select(guess.normal, sign(agreement) * away, abs(agreement) > 0.5);
    foot.position = probe - surface.distance * away + instance.skin * foot.normal;
  }
  return foot;
}
