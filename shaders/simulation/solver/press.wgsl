// How walls answer the stress that presses on them. The including file binds `contacts`.

#include "bindings.wgsl"

// A wall never pulls.
fn pressBack(contact: Contact, stress: Tensor, swell: f32, sticks: bool) -> vec3f {
  let traction = -times(stress, contact.normal);
  let pressing = dot(traction, contact.normal);
  let shear = select(vec3f(0.0), traction - pressing * contact.normal, sticks);
  return contact.weight * wallSlope(contact.gap / swell) / swell * (max(pressing, 0.0) * contact.normal + shear);
}

fn forceFromWalls(i: u32, stress: Tensor) -> vec3f {
  let swell = swellOf(i);
  let count = particles[i].contactCount;
  let sticks = isSticky(materials[particles[i].material]);
  var force = vec3f(0.0);
  for (var k = 0u; k < count; k++) {
    if (contacts[listIndex(i, k)].gap >= swell) { continue; }
    let contact = contacts[listIndex(i, k)];
    force += pressBack(contact, stress, swell, sticks);
  }
  return force;
}
