// The accelerations that are applied explicitly, before stress is solved for.

#include "../include/fields.wgsl"
#include "../include/kernel.wgsl"

// Quadratic drag in a relative wind, in a form that cannot overshoot the air's velocity.
fn airDrag(wind: vec3f, exposure: f32, mass: f32) -> vec3f {
  let rate = DRAG * exposure * length(wind) / mass;
  return wind * rate / (1.0 + rate * frame.substepTime);
}

// All that acts on a particle which touches nothing.
fn flightAcceleration(weather: Weather, velocity: vec3f, exposure: f32, mass: f32) -> vec3f {
  return frame.gravity + weather.acceleration + airDrag(weather.airVelocity - velocity, exposure, mass);
}

// The two below act along the line between two particles, so they keep angular momentum. Each gives the factor on
// the offset between them.

// Artificial viscosity (Monaghan 1992), from the product of the relative velocity and the kernel's gradient.
fn calming(expansion: f32, distanceSquared: f32) -> f32 {
  return expansion / (distanceSquared + 0.01);
}

// A pull between like particles that amounts to a surface tension of 1. For a pair force f(r), the tension is
// (π/8) ∫ r⁴ f dr (Rowlinson and Widom 1982); here f = A·r²·(1 − r/2), whose integral is 16A/7.
fn attraction(distance: f32) -> f32 {
  const STRENGTH = 7.0 / (2.0 * 3.14159265);
  return STRENGTH / SUPPORT * distance * kernelBases(distance).x;
}
