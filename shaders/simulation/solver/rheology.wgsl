// How stress answers strain: one projected Jacobi step for a liquid, and one for a granular material.

#include "../include/particle.wgsl"
#include "../include/matrix.wgsl"

// The share of its own error that a particle corrects in one iteration. Its neighbours correct theirs at once.
const LIQUID_RELAXATION = 0.65;
const GRANULAR_RELAXATION = 0.3;
const SHEAR_RELAXATION = 0.3;

// The share of a liquid's excess compression that is undone in one substep. Less than all of it damps sound.
const LIQUID_RECOVERY = 0.35;
// Granular material keeps whatever small compression it has, or a pile would never be still.
const PACKING_SLACK = 0.05;
const GRANULAR_RECOVERY = 0.1;

// How far a thin liquid's gradients are corrected. The rest keeps the correction finite for a lone particle.
const CORRECTED_SHARE = 0.7;

// The rate of expansion that undoes `excess` compression. A deep overlap is undone slowly, and does not explode.
fn recoveryRate(excess: f32) -> f32 {
  return min(excess / frame.substepTime, frame.recoverySpeed);
}

// A liquid is a stiff spring that cannot pull: at convergence, pressure = mass · stiffness · compression.
fn liquidPressure(pressure: f32, mass: f32, expansion: f32, compression: f32, response: f32) -> f32 {
  let compliance = 1.0 / (mass * frame.stiffness);
  let error = recoveryRate(LIQUID_RECOVERY * (compression - compliance * pressure)) - expansion;
  let diagonal = frame.substepTime * response + LIQUID_RECOVERY * compliance / frame.substepTime;
  return max(pressure + LIQUID_RELAXATION * error / diagonal, 0.0);
}

// Granular material may close its gaps and no more. With cohesion it also resists opening them.
fn granularPressure(pressure: f32, material: Material, expansion: f32, compression: f32, gain: f32) -> f32 {
  // Material that is jammed cannot expand, and its pressure must not wind up in the attempt.
  let effort = GRANULAR_RECOVERY * saturate(1.0 - pressure / (material.mass * frame.recoveryHead));
  let wanted = recoveryRate(min(compression, 0.0) + effort * max(compression - PACKING_SLACK, 0.0));
  let pushing = pressure + gain * (wanted - expansion);
  return select(clamp(pressure - gain * expansion, -material.cohesion, 0.0), pushing, pushing > 0.0);
}

// Plain SPH gradients are too weak near a surface, and waves die in a few periods. Correcting them by the inverse of
// the kernel's moment keeps waves alive. The stress becomes −pressure · correction, so the force is still the
// transpose of the strain rate, and momentum is kept.
fn resistAsThinLiquid(old: f32, mass: f32, velocityGradient: mat3x3f, moment: mat3x3f, compression: f32, response: f32) -> Stress {
  let b = inverse(CORRECTED_SHARE * moment + (1.0 - CORRECTED_SHARE) * IDENTITY);
  let expansion = dot(b[0], velocityGradient[0]) + dot(b[1], velocityGradient[1]) + dot(b[2], velocityGradient[2]);
  let strongest = max(b[0].x, max(b[1].y, b[2].z));
  let pressure = liquidPressure(old, mass, expansion, compression, strongest * strongest * response);
  return Stress(pressure * (1.0 - vec3f(b[0].x, b[1].y, b[2].z)), pressure, -pressure * vec3f(b[1].z, b[2].x, b[0].y));
}

fn deviatorNorm(stress: Stress) -> f32 {
  return sqrt(dot(stress.diagonal, stress.diagonal) + 2.0 * dot(stress.shear, stress.shear));
}

fn resist(old: Stress, material: Material, velocityGradient: mat3x3f, compression: f32, response: f32) -> Stress {
  let l = velocityGradient;
  let stretching = vec3f(l[0].x, l[1].y, l[2].z);
  let expansion = stretching.x + stretching.y + stretching.z;
  let gain = 1.0 / (frame.substepTime * response);

  var stress = old;
  if (material.isGranular != 0u) {
    stress.pressure = granularPressure(old.pressure, material, expansion, compression, GRANULAR_RELAXATION * gain);
  } else {
    stress.pressure = liquidPressure(old.pressure, material.mass, expansion, compression, response);
  }

  // First as if the material were rigid, then scaled back to what it can bear.
  stress.diagonal += SHEAR_RELAXATION * gain * (stretching - expansion / 3.0);
  stress.shear += SHEAR_RELAXATION * gain * 0.5 * vec3f(l[1].z + l[2].y, l[2].x + l[0].z, l[0].y + l[1].x);
  var scale: f32;
  if (material.isGranular != 0u) {
    // The Drucker-Prager cone. In simple shear it gives τ = p · friction + cohesion.
    let strength = sqrt(2.0) * max(material.friction * stress.pressure + material.cohesion, 0.0);
    scale = min(strength / (deviatorNorm(stress) + 1e-12), 1.0);
  } else {
    // The fixed point is Newton's law, deviator = 2 · viscosity · strain rate, at any viscosity.
    scale = 1.0 / (1.0 + SHEAR_RELAXATION * gain / (2.0 * material.viscosity));
  }
  stress.diagonal *= scale;
  stress.shear *= scale;
  return stress;
}

// Turns a kept stress with the material for one substep: the Jaumann rate, W·s − s·W.
fn spun(old: Stress, velocityGradient: mat3x3f) -> Stress {
  let spin = (velocityGradient - transpose(velocityGradient)) * (0.5 * frame.substepTime);
  let d = old.diagonal;
  let s = old.shear;
  let half = spin * mat3x3f(d.x, s.z, s.y, s.z, d.y, s.x, s.y, s.x, d.z);
  return Stress(
    d + 2.0 * vec3f(half[0].x, half[1].y, half[2].z),
    old.pressure,
    s + vec3f(half[1].z + half[2].y, half[2].x + half[0].z, half[0].y + half[1].x),
  );
}
