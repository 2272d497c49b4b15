// Moves each body's proxy. A dynamic body's velocity is an unknown of the same iterations as the stresses.

#include "../include/body.wgsl"
#include "../include/rotation.wgsl"

// The loads sum a body's response over its six ways of moving. This share of the sum bounds the stiffest one.
const RESPONSE_SHARE = 0.3;
const CONTACT_SHARE = 0.5;
// Per second: how quickly a proxy rejoins a body that friction holds still.
const REJOIN_RATE = 6.0;

@group(0) @binding(2) var<storage, read> bodies: array<Body>;
@group(0) @binding(3) var<storage, read_write> proxies: array<Proxy>;
@group(0) @binding(4) var<storage, read_write> loads: array<Load>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn placeBodies(@builtin(global_invocation_id) thread: vec3u) {
  let b = thread.x;
  if (b >= frame.bodyCount) { return; }
  let body = bodies[b];
  var proxy = proxies[b];
  if (body.isNew != 0u || body.inverseMass == 0.0) { proxy = Proxy(); }

  let rejoin = saturate(REJOIN_RATE * frame.frameTime);
  if (body.supportGrip > 0.0) { proxy.offset.linear -= rejoin * sideways(proxy.offset.linear, body.supportNormal); }
  if (body.supportArm > 0.0) { proxy.offset.angular *= 1.0 - rejoin; }

  proxy.offset = permitted(body, proxy.offset);
  proxy.lead = permitted(body, plus(proxy.lead, body.kick, 1.0));
  proxy.trueLead = permitted(body, plus(proxy.trueLead, body.kick, 1.0));
  proxy.center = body.center + proxy.offset.linear;
  proxy.rotation = turned(body.rotation, proxy.offset.angular);
  proxy.velocity = plus(body.velocity, proxy.lead, 1.0);
  proxy.impulse = Twist();
  proxy.isMeasured = body.isMeasured;
  proxy.inverseRadius = 1.0 / body.radius;
  proxy.inverseMass = body.inverseMass;
  proxy.leverage = body.inverseInertia * (1.0 / max(body.inverseMass, 1e-30));
  proxies[b] = proxy;
}

fn permitted(body: Body, motion: Twist) -> Twist {
  if (body.isJointed == 0u) { return motion; }
  return plus(Twist(), body.freedom, dot(body.gauge.linear, motion.linear) + dot(body.gauge.angular, motion.angular));
}

fn sideways(v: vec3f, normal: vec3f) -> vec3f {
  return v - dot(v, normal) * normal;
}

fn shortened(v: vec3f, amount: f32) -> vec3f {
  return v * max(1.0 - amount / (length(v) + 1e-12), 0.0);
}

// Stands in for the engine's contacts, without which a proxy would give way under a load that the floor
// is carrying.
fn supported(body: Body, proxy: Proxy, lead: Twist) -> Twist {
  let normal = body.supportNormal;
  let room = max(dot(proxy.offset.linear, normal), 0.0);
  let push = max(-room / frame.substepTime - dot(lead.linear, normal), 0.0);
  let leverage = max(proxy.leverage[0].x, max(proxy.leverage[1].y, proxy.leverage[2].z));
  let slide = sideways(lead.linear, normal);
  return Twist(
    lead.linear + push * normal - slide + shortened(slide, body.supportGrip * push),
    shortened(lead.angular, body.supportArm * push * leverage),
  );
}

fn takeImpulse(b: u32) -> Twist {
  let load = &loads[b];
  let linear = vec3i(atomicExchange(&load.impulseX, 0), atomicExchange(&load.impulseY, 0), atomicExchange(&load.impulseZ, 0));
  let angular = vec3i(atomicExchange(&load.momentX, 0), atomicExchange(&load.momentY, 0), atomicExchange(&load.momentZ, 0));
  let unit = 1.0 / (IMPULSE_SCALE * frame.substepTime);
  return Twist(vec3f(linear) * unit, vec3f(angular) * unit * bodies[b].radius);
}

fn respond(b: u32, isLast: bool) {
  if (b >= frame.bodyCount) { return; }
  let body = bodies[b];
  var proxy = proxies[b];
  let impulse = takeImpulse(b);
  if (isLast) { proxy.impulse = plus(proxy.impulse, impulse, 1.0); }
  if (body.inverseMass == 0.0) {
    proxies[b].impulse = proxy.impulse;
    return;
  }

  let unit = body.inverseMass / RESPONSE_SCALE;
  proxy.response = RESPONSE_SHARE * unit * f32(atomicExchange(&loads[b].response, 0));
  let contactLoad = CONTACT_SHARE * unit * f32(atomicExchange(&loads[b].contactLoad, 0));

  let pushed = permitted(body, Twist(body.inverseMass * impulse.linear, body.inverseInertia * impulse.angular));
  let trueLead = supported(body, proxy, plus(plus(proxy.trueLead, pushed, 1.0), body.acceleration, frame.substepTime));
  // Particles in hard contact move with the body, so a step towards its true velocity has to carry them too.
  proxy.lead = plus(proxy.lead, plus(trueLead, proxy.lead, -1.0), 1.0 / (1.0 + contactLoad));
  proxy.velocity = plus(body.velocity, proxy.lead, 1.0);
  if (isLast) { proxy.trueLead = trueLead; }
  proxies[b] = proxy;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn tryBodies(@builtin(global_invocation_id) thread: vec3u) {
  respond(thread.x, false);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn settleBodies(@builtin(global_invocation_id) thread: vec3u) {
  respond(thread.x, true);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn moveBodies(@builtin(global_invocation_id) thread: vec3u) {
  let b = thread.x;
  if (b >= frame.bodyCount) { return; }
  let proxy = &proxies[b];
  proxy.center += frame.substepTime * proxy.velocity.linear;
  proxy.rotation = turned(proxy.rotation, frame.substepTime * proxy.velocity.angular);
  proxy.offset = plus(proxy.offset, proxy.lead, frame.substepTime);
}
