// Every collider moves with a body. The CPU describes each frame's motion in a `Body`. The GPU follows it with a
// `Proxy`, which the material can push ahead of the physics engine's body. docs/coupling.md describes the scheme.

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
  // Changes to the proxy's lead: a step in velocity at the start of the frame, and an acceleration throughout it.
  kick: Twist,
  acceleration: Twist,
  // The direction in which the physics engine's contacts support the body, or zero.
  supportNormal: vec3f,
  // The bounding radius about `center`.
  radius: f32,
  // The friction limits of the support: the greatest tangential force and torque per unit of normal force.
  supportGrip: f32,
  supportArm: f32,
  // Set when the proxy's state from earlier frames no longer applies, and must be reset.
  isNew: u32,
  // Whether the CPU wants the force on it, even if it is not dynamic.
  isMeasured: u32,
  // A jointed body has one degree of freedom, the twist `freedom`. `gauge` is its dual: the dot product of `gauge` and
  // a velocity is that velocity's component along `freedom`.
  isJointed: u32,
  freedom: Twist,
  gauge: Twist,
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
  // How far the proxy is ahead of the physics engine's body: `lead` in velocity, and `offset` in pose.
  lead: Twist,
  offset: Twist,
  // The lead that conservation of momentum gives. `lead` approaches it as fast as is stable.
  trueLead: Twist,
  // The last step of `lead` towards `trueLead`, if it falls short. Particles in hard contact must take that step too.
  recoil: Twist,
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
