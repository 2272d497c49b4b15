// The light that a hot body emits, from a dull red at a glow near 0 to yellow at 1. The colours are chosen for their
// look: any brighter, and tone mapping would turn them pink.
fn fire(glow: f32) -> vec3f {
  return vec3f(1.15, 0.5, 0.02) * pow(vec3f(max(glow, 0.001)), vec3f(1.7, 4.2, 8.0));
}
