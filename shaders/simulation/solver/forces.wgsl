// The accelerations that are applied explicitly, before stress is solved for.

#include "../include/frame.wgsl"
#include "../include/kernel.wgsl"

// Air at 1.2 kg/m³, over water's density.
const AIR_DENSITY = 0.0012;
// That of a cube, on its face of one spacing squared.
const DRAG_COEFFICIENT = 1.05;

// Quadratic drag in a relative wind, in a form that cannot overshoot the air's velocity.
fn airDrag(wind: vec3f, exposure: f32, mass: f32) -> vec3f {
  let rate = 0.5 * AIR_DENSITY * DRAG_COEFFICIENT * exposure * length(wind) / mass;
  return wind * rate / (1.0 + rate * frame.substepTime);
}

// Artificial viscosity (Monaghan 1992). It acts along the line between two particles, so it keeps angular momentum.
fn calming(relativeVelocity: vec3f, offset: vec3f, gradient: vec3f) -> vec3f {
  return dot(relativeVelocity, offset) / (dot(offset, offset) + 0.01) * gradient;
}

// A pull between like particles that amounts to a surface tension of 1. For a pair force f(r), the tension is
// (π/8) ∫ r⁴ f dr (Rowlinson and Widom 1982); here f = A·r²·(1 − r/2), whose integral is 16A/7.
fn attraction(offset: vec3f, distance: f32) -> vec3f {
  const STRENGTH = 7.0 / (2.0 * 3.14159265);
  return STRENGTH * distance * max(1.0 - distance / SUPPORT, 0.0) * offset;
}
