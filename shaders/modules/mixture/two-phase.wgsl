// Tells the solver's passes of the pores.

#include "pore.wgsl"

const HAS_PORES = true;

// Eddies too small to simulate lift grains from where they are many, at this share of the change of the liquid's
// velocity across a spacing. A change of less than so many recovery speeds is mostly noise, and counts for less.
const LIFT = 1.0;
const CALM_SHEAR = 1.0;

var<storage, read_write> pores: array<Pore>;

fn smoothingScaleOf(i: u32) -> f32 {
  return pores[i].smoothingScale;
}

fn driftOf(i: u32) -> vec3f {
  return pores[i].drift;
}

fn inertiaOf(i: u32) -> f32 {
  return pores[i].inertia;
}

// Takes a thin liquid's strain rate, with its shear doubled.
fn noteStrain(i: u32, rate: Tensor) {
  let stretch = rate.diagonal - dot(rate.diagonal, vec3f(1.0 / 3.0));
  let shearSquared = 2.0 * dot(stretch, stretch) + dot(rate.shear, rate.shear);
  pores[i].lift = LIFT * shearSquared / (sqrt(shearSquared) + CALM_SHEAR * frame.recoverySpeed);
}
