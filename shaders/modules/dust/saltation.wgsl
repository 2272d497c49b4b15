// Saltation: a strong wind lifts whole particles from the surface and throws them downwind, as it does real grains.

#include "../../simulation/include/attributes.wgsl"
#include "mote.wgsl"
#include "wind-erosion.wgsl"

// The height of a jump in spacings, and the ratio of its horizontal to its vertical launch speed.
const SALTATION_HEIGHT = 1.2;
const LAUNCH_RATIO = 1.5;
const SALTATION_LENGTH = 4.0 * LAUNCH_RATIO * SALTATION_HEIGHT;
// The most jumps that a particle makes in a second.
const MAX_SALTATION_RATE = 2.0;

var<uniform> sorted: Sorted;
var<storage, read_write> points: array<Point>;
var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn saltate(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count || !isGranular(points[i])) { return; }
  let velocity = particles[i].velocity;
  let wind = fieldsAt(points[i].position, vec3f(0.0)).airVelocity - velocity;
  let flux =
    drynessOf(wetnessOf(i)) * saltationFluxOf(points[i], materials[particles[i].material], wind, dustSettings.metres);
  let rise = sqrt(2.0 * SALTATION_HEIGHT * length(frame.gravity));
  if (length(velocity) >= 0.5 * rise ||
      randomFor(particles[i].id, 2u).x >= frame.frameTime * min(flux / SALTATION_LENGTH, MAX_SALTATION_RATE)) {
    return;
  }
  let kick = rise * (LAUNCH_RATIO * direction(sideways(wind, frame.down)) - frame.down);
  particles[i].velocity += kick;
  points[i].velocity += kick;
}
