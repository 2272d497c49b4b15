// Has a strong wind pick particles from the surface and throw them along it, as it does grains.

#include "../../simulation/include/attributes.wgsl"
#include "mote.wgsl"
#include "wind-erosion.wgsl"

// A hop is this many spacings high, and is thrown forward this many times as fast as up.
const HOP_HEIGHT = 1.2;
const HOP_SLANT = 1.5;
const HOP_LENGTH = 4.0 * HOP_SLANT * HOP_HEIGHT;
// The most hops that a particle makes in a second.
const MAX_HOPS = 2.0;

var<uniform> sorted: Sorted;
var<storage, read_write> points: array<Point>;
var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn saltate(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count || !isGranular(points[i])) { return; }
  let velocity = particles[i].velocity;
  let wind = fieldsAt(points[i].position, vec3f(0.0)).airVelocity - velocity;
  let drift = drynessOf(wetnessOf(i)) * driftOf(points[i], materials[particles[i].material], wind, dustSettings.metres);
  let rise = sqrt(2.0 * HOP_HEIGHT * length(frame.gravity));
  if (length(velocity) >= 0.5 * rise || randomFor(particles[i].id, 2u).x >= frame.frameTime * min(drift / HOP_LENGTH, MAX_HOPS)) { return; }
  let kick = rise * (HOP_SLANT * direction(wind - dot(wind, frame.down) * frame.down) - frame.down);
  particles[i].velocity += kick;
  points[i].velocity += kick;
}
