// Ends a substep: moves the particles, and keeps their distances to walls up to date.

#include "bindings.wgsl"

@group(0) @binding(5) var<storage, read_write> points: array<Point>;
@group(0) @binding(6) var<storage, read_write> contacts: array<Contact>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn moveParticles(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= tally.count) { return; }
  let position = points[i].position;
  let velocity = particles[i].velocity;
  for (var k = 0u; k < particles[i].contactCount; k++) {
    let contact = &contacts[listIndex(i, k)];
    contact.gap += frame.substepTime * dot(velocity - wallVelocity(contact.body, position), contact.normal);
  }
  points[i].position = position + frame.substepTime * velocity;
}
