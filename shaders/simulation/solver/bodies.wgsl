// Moves each body's proxy, so that a dynamic body responds to the material in the same substeps as the particles do.
// docs/coupling.md has the scheme. The constants are chosen.

#include "../collision/body.wgsl"
#include "../include/rotation.wgsl"

// The loads sum a body's response over its six degrees of freedom. This share of the sum bounds the stiffest one.
const RESPONSE_SHARE = 0.3;
const CONTACT_SHARE = 0.3;
// Between these mass ratios, a body goes from keeping all the momentum that it is given to keeping only what it has
// taken on so far.
const LIGHTNESS = vec2f(1.0, 3.0);
// Per second: how quickly a proxy rejoins a body that friction holds still.
const REJOIN_RATE = 6.0;
// Seconds over which a resting load is averaged.
const LOAD_TIME = 0.05;

var<storage, read> bodies: array<Body>;
var<storage, read_write> proxies: array<Proxy>;
var<storage, read_write> loads: array<Load>;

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
  let extrapolation = plus(proxy.extrapolatedVelocity, proxy.velocity, -1.0);
  proxy.velocity = plus(body.velocity, proxy.lead, 1.0);
  proxy.extrapolatedVelocity = plus(proxy.velocity, extrapolation, 1.0);
  proxy.impulse = Twist();
  proxy.isMeasured = u32(body.isMeasured != 0u || body.inverseMass > 0.0);
  proxy.isMoving =
    u32(body.inverseMass > 0.0 || any(body.velocity.linear != vec3f(0.0)) || any(body.velocity.angular != vec3f(0.0)));
  proxy.inverseRadius = 1.0 / body.radius;
  proxy.leverage = body.inverseInertia * (1.0 / max(body.inverseMass, 1e-30));
  proxies[b] = proxy;
}

fn permitted(body: Body, motion: Twist) -> Twist {
  if (body.isJointed == 0u) { return motion; }
  return scaledTwist(body.freedom, dot(body.gauge.linear, motion.linear) + dot(body.gauge.angular, motion.angular));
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
    shortened(lead.angular, body.supportArm * push * leverage)
  );
}

fn takeImpulse(b: u32) -> Twist {
  let linear = vec3i(
    atomicExchange(&loads[b].impulseX, 0), atomicExchange(&loads[b].impulseY, 0), atomicExchange(&loads[b].impulseZ, 0)
  );
  let angular = vec3i(
    atomicExchange(&loads[b].momentX, 0), atomicExchange(&loads[b].momentY, 0), atomicExchange(&loads[b].momentZ, 0)
  );
  let unit = 1.0 / (IMPULSE_SCALE * frame.substepTime);
  return Twist(vec3f(linear) * unit, vec3f(angular) * unit * bodies[b].radius);
}

// A body that is much lighter than the particles on it would be thrown off by the momentum that it has yet to take on,
// as soon as they let go. So that is dropped, as if the body were as heavy as they are.
fn owedShare(massRatio: f32) -> f32 {
  return 1.0 - smoothstep(LIGHTNESS.x, LIGHTNESS.y, massRatio);
}

fn pushed(b: u32, old: Proxy) -> Proxy {
  let body = bodies[b];
  let impulse = takeImpulse(b);
  let unit = body.inverseMass / RESPONSE_SCALE;
  var proxy = old;
  proxy.response = RESPONSE_SHARE * unit * f32(atomicExchange(&loads[b].response, 0));
  proxy.massRatio =
    CONTACT_SHARE * unit * f32(atomicExchange(&loads[b].contactLoad, 0)) + max(proxy.response - 1.0, 0.0);
  proxy.impulse = plus(old.impulse, impulse, 1.0);
  if (body.inverseMass == 0.0) { return proxy; }

  let recent =
    plus(old.restingLoad, plus(impulse, old.restingLoad, -frame.substepTime), 1.0 / (LOAD_TIME + frame.substepTime));
  proxy.restingLoad = scaledTwist(recent, f32(any(impulse.linear != vec3f(0.0))));
  let owed = plus(old.lead, plus(old.trueLead, old.lead, -1.0), owedShare(old.massRatio));
  let push = permitted(body, Twist(body.inverseMass * impulse.linear, body.inverseInertia * impulse.angular));
  proxy.trueLead = supported(body, proxy, plus(plus(owed, push, 1.0), body.acceleration, frame.substepTime));
  // Particles in hard contact move with the body, so a step towards its true velocity has to carry them too.
  let step = scaledTwist(plus(proxy.trueLead, old.lead, -1.0), 1.0 / (1.0 + proxy.massRatio));
  proxy.lead = plus(old.lead, step, 1.0);
  proxy.recoil = scaledTwist(step, saturate(proxy.massRatio) * owedShare(proxy.massRatio));
  proxy.velocity = plus(body.velocity, proxy.lead, 1.0);
  let extrapolation =
    plus(scaledTwist(step, EXTRAPOLATION), plus(old.extrapolatedVelocity, old.velocity, -1.0), EXTRAPOLATION_MEMORY);
  proxy.extrapolatedVelocity = plus(proxy.velocity, extrapolation, 1.0);
  return proxy;
}

// Dormant material goes on loading a body as it last did. The body is asleep too, or the material would be woken.
fn held(b: u32, old: Proxy) -> Proxy {
  var proxy = old;
  proxy.impulse = scaledTwist(proxy.restingLoad, frame.substepTime);
  proxy.lead = scaledTwist(bodies[b].velocity, -1.0);
  proxy.trueLead = proxy.lead;
  proxy.velocity = Twist();
  proxy.extrapolatedVelocity = Twist();
  proxy.recoil = Twist();
  return proxy;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn moveBodies(@builtin(global_invocation_id) thread: vec3u) {
  let b = thread.x;
  if (b >= frame.bodyCount) { return; }
  var proxy = proxies[b];
  if (frame.isDormant != 0u && any(proxy.restingLoad.linear != vec3f(0.0))) {
    proxy = held(b, proxy);
  } else {
    proxy = pushed(b, proxy);
  }
  proxy.center += frame.substepTime * proxy.velocity.linear;
  proxy.rotation = turned(proxy.rotation, frame.substepTime * proxy.velocity.angular);
  proxy.offset = plus(proxy.offset, proxy.lead, frame.substepTime);
  proxies[b] = proxy;
}
