// Every collider moves with a body. The CPU describes each frame's motion in a `Body`. The GPU follows it with a
// `Proxy`, which moves by itself while the material acts on it. docs/coupling.md describes the scheme.

#include "../include/frame.wgsl"

// A linear and an angular quantity, the latter about the body's centre.
struct Twist {
  linear: vec3f,
  angular: vec3f,
}

struct Body {
  // The pose at the start of the physics engine's step, and the velocity that takes it to the pose at the end.
  center: vec3f,
  // Zero for a body that the material cannot move.
  inverseMass: f32,
  rotation: vec4f,
  velocity: Twist,
  inverseInertia: mat3x3f,
  // What acts on it, apart from the material, its joints and its contacts: a step in velocity at the start of the frame,
  // and an acceleration throughout it.
  kick: Twist,
  acceleration: Twist,
  // The bounding radius about `center`.
  radius: f32,
  // Set when the proxy's state from earlier frames no longer applies, and must be reset.
  isNew: u32,
  // Whether the CPU wants the force on it, even if it is not dynamic.
  isMeasured: u32,
  // Set when the proxy must move by itself, even if no material has touched it.
  isBraced: u32,
}

struct Proxy {
  // `center`, `velocity` and `rotation` are the state that particles collide with.
  center: vec3f,
  // How much the body adds to the solver's diagonal for the particles that touch it.
  response: f32,
  velocity: Twist,
  // Used in place of `velocity` by the stress update of materials that bear shear: see EXTRAPOLATION.
  extrapolatedVelocity: Twist,
  rotation: vec4f,
  isMeasured: u32,
  // Particles report impulses in fixed point. Angular ones are multiplied by this to keep the sums in range.
  inverseRadius: f32,
  isMoving: u32,
  // Inverse inertia over inverse mass.
  leverage: mat3x3f,
  // How far the proxy's pose is ahead of that of the physics engine's body.
  offset: Twist,
  // Its change of velocity in the last substep.
  change: Twist,
  // The change of velocity that conservation of momentum still owes it, and that would not be stable all at once.
  owed: Twist,
  // The part of its momentum that damps its ringing on the material.
  give: Twist,
  // The part of `change` that particles in hard contact must take too.
  recoil: Twist,
  // The seconds for which it will go on moving by itself, if untouched. Then it follows the engine's body.
  engagement: f32,
  // The mass of the particles that hold the body back, divided by its own.
  massRatio: f32,
  // The material's impulse on the body so far in this frame.
  impulse: Twist,
  // The material's force on the body, averaged over recent frames. It is still applied while the material is dormant.
  restingLoad: Twist,
}

// What the particles apply to a body in one substep. The sums are integers, so they do not depend on thread order.
struct Load {
  impulseX: atomic<i32>,
  impulseY: atomic<i32>,
  impulseZ: atomic<i32>,
  momentX: atomic<i32>,
  momentY: atomic<i32>,
  momentZ: atomic<i32>,
  // Sums over the particles that touch the body: its compliance to their pressures, and the effective mass of those in
  // hard contact.
  response: atomic<i32>,
  contactLoad: atomic<i32>,
}

// The fixed-point scale of impulses, whose unit is a particle mass times a spacing per substep.
const IMPULSE_SCALE = 131072.0;
// The fixed-point scale of `response` and `contactLoad`, which are in units of the body's inverse mass.
const RESPONSE_SCALE = 256.0;

fn velocityAt(velocity: Twist, arm: vec3f) -> vec3f {
  return velocity.linear + cross(velocity.angular, arm);
}

fn plus(a: Twist, b: Twist, scale: f32) -> Twist {
  return Twist(a.linear + scale * b.linear, a.angular + scale * b.angular);
}

fn scaledTwist(twist: Twist, scale: f32) -> Twist {
  return Twist(scale * twist.linear, scale * twist.angular);
}

fn dotTwists(a: Twist, b: Twist) -> f32 {
  return dot(a.linear, b.linear) + dot(a.angular, b.angular);
}
