// Every collider moves with a body. The CPU describes each frame's motion in a `Body`; the GPU follows it with a
// `Proxy`, which the material can push ahead of the physics engine. docs/coupling.md has the scheme.

#include "../include/frame.wgsl"

// A linear and an angular quantity, the latter about the body's centre.
struct Twist {
  linear: vec3f,
  angular: vec3f,
}

struct Body {
  // The pose in which the engine began the frame, and the velocity that took it to the next.
  center: vec3f,
  // Zero for a body that the material cannot move.
  inverseMass: f32,
  rotation: vec4f,
  velocity: Twist,
  inverseInertia: mat3x3f,
  // Changes to the proxy's lead: at once, and through the frame.
  kick: Twist,
  acceleration: Twist,
  // The direction in which the engine's contacts hold the body, or zero.
  supportNormal: vec3f,
  // How far the body reaches from its centre.
  radius: f32,
  // The sideways force and the torque that the support can bear, for each unit of force that presses on it.
  supportGrip: f32,
  supportArm: f32,
  // Set when the proxy's history no longer applies.
  isNew: u32,
  // Whether the CPU wants the force on it, even if it is not dynamic.
  isMeasured: u32,
  // A jointed body gives way only along `freedom`. The product of `gauge` and a velocity is its part along that.
  isJointed: u32,
  freedom: Twist,
  gauge: Twist,
}

struct Proxy {
  // What particles meet.
  center: vec3f,
  // How much the body adds to the solver's diagonal for the particles that touch it.
  response: f32,
  velocity: Twist,
  // What the stress of a material that bears shear meets: see EXTRAPOLATION.
  extrapolatedVelocity: Twist,
  rotation: vec4f,
  isMeasured: u32,
  // Particles report impulses as fixed-point numbers. These keep the sums in range.
  inverseRadius: f32,
  isMoving: u32,
  // Inverse inertia over inverse mass.
  leverage: mat3x3f,
  // How far the proxy is ahead of the engine's body, in velocity and in pose.
  lead: Twist,
  offset: Twist,
  // The lead as momentum has it. `lead` follows it as fast as is stable.
  trueLead: Twist,
  // Its last step towards that, if it is not there yet. The particles that held it back have that step to take too.
  recoil: Twist,
  // The mass that holds it back, over its own.
  massRatio: f32,
  // What the material has given it during this frame.
  impulse: Twist,
  // The material's force on it in recent frames. It goes on while the material is dormant.
  restingLoad: Twist,
}

// The sum of what particles do to a body in one substep. Integers add in any order to the same bits.
struct Load {
  impulseX: atomic<i32>,
  impulseY: atomic<i32>,
  impulseZ: atomic<i32>,
  momentX: atomic<i32>,
  momentY: atomic<i32>,
  momentZ: atomic<i32>,
  // How readily the body gives way to all the pressures on it together, and to all the hard contacts.
  response: atomic<i32>,
  contactLoad: atomic<i32>,
}

// Fixed-point scale of impulses, counted in particle masses times spacings per substep.
const IMPULSE_SCALE = 131072.0;
// Fixed-point scale of the two responses, counted in units of the body's inverse mass.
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
