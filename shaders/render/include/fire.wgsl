// The light that a hot body gives off, from a dull red at a glow near 0 to yellow at 1. Any brighter, and a tone
// curve would turn it pink.
fn fire(glow: f32) -> vec3f {
  return vec3f(1.15, 0.5, 0.02) * pow(vec3f(max(glow, 0.001)), vec3f(1.7, 4.2, 8.0));
}
