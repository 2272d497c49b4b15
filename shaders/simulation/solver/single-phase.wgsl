// Stands in for modules/mixture/two-phase.wgsl in a world of one phase, where no liquid is in pores. It compiles to
// nothing.

const HAS_PORES = false;

fn smoothingScaleOf(i: u32) -> f32 {
  return 1.0;
}

fn driftOf(i: u32) -> vec3f {
  return vec3f(0.0);
}

fn inertiaOf(i: u32) -> f32 {
  return 1.0;
}

fn noteStrain(i: u32, rate: Tensor) {}
