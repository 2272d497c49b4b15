// Setters for attributes.wgsl. They are separate so that a pass that only reads can bind `particles` read-only.

#include "attributes.wgsl"

var<storage, read_write> particles: array<Particle>;

fn setKindVector(i: u32, vector: vec3f) {
  particles[i].kindData = packHalves(vector, unpackHalves(particles[i].kindData).w);
}

fn setKindScalar(i: u32, scalar: f32) {
  particles[i].kindData = packHalves(unpackHalves(particles[i].kindData).xyz, scalar);
}

fn setLastFrameVelocity(i: u32, velocity: vec3f) {
  setKindVector(i, velocity);
}

fn setTumbleAngle(i: u32, angle: f32) {
  setKindScalar(i, angle);
}

fn setFroth(i: u32, froth: f32) {
  setKindScalar(i, froth);
}

fn setFilmThickness(i: u32, thickness: f32) {
  setKindVector(i, vec3f(thickness, 0.0, 0.0));
}

fn setExplicitChange(i: u32, change: vec3f) {
  setKindVector(i, change);
}

fn setLogStiffening(i: u32, logarithm: f32) {
  setKindScalar(i, logarithm);
}

fn setWetness(i: u32, wetness: f32) {
  particles[i].otherPhase = wetness;
}

fn setSolidFraction(i: u32, fraction: f32) {
  particles[i].otherPhase = fraction;
}
