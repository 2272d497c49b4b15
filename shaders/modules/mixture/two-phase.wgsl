// The hooks through which the solver's passes read the pores. simulation/solver/single-phase.wgsl is the counterpart
// for a world of one phase.

#include "pore.wgsl"

const HAS_PORES = true;

// Unresolved eddies carry grains away from where they are concentrated, at LIFT times the change in the liquid's
// velocity across one spacing. A change of less than NOISE_SHEAR recovery speeds is mostly noise, and is attenuated.
// These are not fitted to a measurement of sediment transport.
const LIFT = 1.0;
const NOISE_SHEAR = 1.0;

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

// Sets `Pore.lift` from a thin liquid's strain rate, whose shear components are given doubled.
fn noteStrain(i: u32, rate: Tensor) {
  let stretch = rate.diagonal - dot(rate.diagonal, vec3f(1.0 / 3.0));
  let shearSquared = 2.0 * dot(stretch, stretch) + dot(rate.shear, rate.shear);
  pores[i].lift = LIFT * shearSquared / (sqrt(shearSquared) + NOISE_SHEAR * frame.recoverySpeed);
}
