// Writes the liquid particles as vertices for drawing.

#include "include/particle.wgsl"

struct Droplet {
  // In world space.
  position: vec3f,
  color: u32,
}

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read> particles: array<Particle>;
@group(0) @binding(5) var<storage, read_write> droplets: array<Droplet>;

// The CPU knows only a bound on the count, and draws that many. What is not liquid goes beyond every far plane.
@compute @workgroup_size(WORKGROUP_SIZE)
fn writeDroplets(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= frame.capacity) { return; }
  let material = materials[particles[i].material];
  let isLiquid = i < tally.count && material.isGranular == 0u && (particles[i].flags & DEAD) == 0u;
  droplets[i] = Droplet(select(vec3f(1e18), frame.origin + frame.spacing * points[i].position, isLiquid), material.color);
}
