// The smoothing kernel: the cubic spline (Monaghan 1992). Its Fourier transform nearly vanishes at the wavelength of
// the particle spacing, so density hardly depends on how particles are arranged, and a liquid does not crystallise.

const SUPPORT = 2.0;

// The kernel's value at its centre, fitted so that water keeps its volume. With 1/π the kernel would sum to 1 over a
// cubic lattice, but material that has flowed is disordered and sums to a little less, and would lose 1% of its volume.
const KERNEL_PEAK = 0.3207;

// The spline is a sum of two truncated powers: these are their bases.
fn kernelBases(distance: f32) -> vec2f {
  return max(vec2f(2.0, 1.0) - distance, vec2f(0.0));
}

const KERNEL_WEIGHTS = KERNEL_PEAK * vec2f(0.25, -1.0);

fn kernel(distance: f32) -> f32 {
  let bases = kernelBases(distance);
  return dot(KERNEL_WEIGHTS, bases * bases * bases);
}

// −(dW/dr) / r, for the kernel W at the distance r.
fn kernelSlope(distance: f32) -> f32 {
  let bases = kernelBases(distance);
  return dot(3.0 * KERNEL_WEIGHTS, bases * bases) / (distance + 1e-6);
}

// The gradient with respect to a particle's own position, given the offset to its neighbour.
fn kernelGradient(offset: vec3f, distance: f32) -> vec3f {
  return kernelSlope(distance) * offset;
}

// A wall counts as one layer of particles mirrored in it, and adds the kernel's integral over that layer to the
// density. At gaps smaller than this, the density is extrapolated linearly.
const MIRROR_KNEE = 0.35;

fn wallDensity(gap: f32) -> f32 {
  let bases = kernelBases(2.0 * max(gap, MIRROR_KNEE));
  let squares = bases * bases;
  return 6.2831853 * dot(KERNEL_WEIGHTS, squares * squares * (vec2f(0.5, 0.25) - bases / 5.0))
    + wallSlope(gap) * max(MIRROR_KNEE - max(gap, 0.0), 0.0);
}

// Minus the derivative of `wallDensity` with respect to the gap.
fn wallSlope(gap: f32) -> f32 {
  let distance = 2.0 * max(gap, MIRROR_KNEE);
  return 12.566371 * distance * kernel(distance);
}
