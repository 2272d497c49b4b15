// The smoothing kernel: Wendland's C2 function (Wendland 1995), which keeps particles from pairing up
// (Dehnen and Aly 2012).

const SUPPORT = 2.0;

// The kernel's value at its centre, chosen so that its sum over material at rest density is 1.
const KERNEL_PEAK = 0.4045;

fn kernel(distance: f32) -> f32 {
  let q = min(distance / SUPPORT, 1.0);
  let square = (1.0 - q) * (1.0 - q);
  return KERNEL_PEAK * square * square * (1.0 + 4.0 * q);
}

// The gradient with respect to a particle's own position, given the offset to its neighbour.
fn kernelGradient(offset: vec3f, distance: f32) -> vec3f {
  let rest = max(1.0 - distance / SUPPORT, 0.0);
  return 5.0 * KERNEL_PEAK * rest * rest * rest * offset;
}

// A wall counts as one layer of particles, mirrored in it. This is the kernel's integral over that layer.
const MIRROR_PEAK = 0.74;

// Nearer than this, the wall's density goes on rising along a straight line.
const MIRROR_KNEE = 0.35;

fn wallDensity(gap: f32) -> f32 {
  let q = clamp(gap, MIRROR_KNEE, 1.0);
  let square = (1.0 - q) * (1.0 - q);
  return MIRROR_PEAK * square * square * (1.0 - q) * (1.0 + 5.0 * q + 8.0 * q * q)
    + wallSlope(gap) * max(MIRROR_KNEE - max(gap, 0.0), 0.0);
}

// How fast `wallDensity` falls with the gap.
fn wallSlope(gap: f32) -> f32 {
  let q = clamp(gap, MIRROR_KNEE, 1.0);
  let square = (1.0 - q) * (1.0 - q);
  return 14.0 * MIRROR_PEAK * q * square * square * (1.0 + 4.0 * q);
}
