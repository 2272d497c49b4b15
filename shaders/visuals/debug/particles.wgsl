// Shows the coarse particles, coloured by a quantity.

#include "markers.wgsl"

var<uniform> sorted: Sorted;
var<storage, read> points: array<Point>;
var<storage, read> particles: array<Particle>;

// Blue, cyan, yellow, red.
fn ramp(value: f32) -> vec3f {
  let steps = saturate(3.0 * value - vec3f(0.0, 1.0, 2.0));
  let cool = mix(vec3f(0.15, 0.25, 0.85), vec3f(0.1, 0.8, 0.8), steps.x);
  return mix(mix(cool, vec3f(0.98, 0.88, 0.2), steps.y), vec3f(0.9, 0.15, 0.1), steps.z);
}

// From 0 to 1. Speed is relative to that of a fall through the material's height, and pressure to the hydrostatic
// pressure at that depth.
fn shownValue(i: u32) -> f32 {
  let head = max(dot(abs(frame.gravity), legend.high - legend.low), frame.recoverySpeed * frame.recoverySpeed);
  if (legend.quantity == SPEED) { return length(particles[i].velocity) / sqrt(2.0 * head); }
  if (legend.quantity == PRESSURE) { return particles[i].pressure / (points[i].mass * head); }
  return 0.5 + 10.0 * particles[i].compression;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn markParticles(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i < sorted.count && (particles[i].flags & DEAD) == 0u) {
    addMarker(points[i].position, ramp(shownValue(i)), 1.0);
  }
}
