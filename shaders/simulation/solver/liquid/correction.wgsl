// Plain SPH gradients let a liquid's pressure resist shear as dry friction does, and waves die in a few periods. So a
// thin liquid's stress is −pressure times a correction: in full, the inverse of the kernel's moment. With no friction
// at all its particles would jitter for ever, so the correction is nearly full only where waves need it. docs/solver.md
// has the measurements, under "Waves".

#include "../../include/particle.wgsl"

// The least share of the correction, fitted to sloshing and to the heave of a sphere, and the most with which a wide,
// deep pool still comes to rest.
const CORRECTION_SHARES = vec2f(0.7, 0.92);
// The share rises over this range of the moment's determinant, from that of a sheet to that of a flat surface.
const FULL_MOMENTS = vec2f(0.1, 0.35);
// It falls over these seconds of being still, which are more than a wave leaves between its swings.
const SETTLING_TIMES = vec2f(0.7, 1.4);
// Jitter grows with pressure, so it also falls over these depths.
const SETTLING_DEPTHS = vec2f(10.0, 20.0);

fn adjugateOf(tensor: Tensor) -> Tensor {
  let d = tensor.diagonal;
  let s = tensor.shear;
  return Tensor(d.yzx * d.zxy - s * s, s.yzx * s.zxy - s * d);
}

fn determinantOf(tensor: Tensor) -> f32 {
  let d = tensor.diagonal;
  let s = tensor.shear;
  return d.x * d.y * d.z + 2.0 * s.x * s.y * s.z - dot(d, s * s);
}

fn correctionFor(moment: Tensor, restTime: f32, depth: f32, isFree: bool) -> Tensor {
  let fullness = smoothstep(FULL_MOMENTS.x, FULL_MOMENTS.y, determinantOf(moment)) *
    (1.0 - smoothstep(SETTLING_TIMES.x, SETTLING_TIMES.y, restTime)) *
    (1.0 - smoothstep(SETTLING_DEPTHS.x, SETTLING_DEPTHS.y, depth)) * f32(isFree);
  let share = mix(CORRECTION_SHARES.x, CORRECTION_SHARES.y, fullness);
  let blended = Tensor(share * moment.diagonal + (1.0 - share), share * moment.shear);
  return scaled(adjugateOf(blended), 1.0 / determinantOf(blended));
}
