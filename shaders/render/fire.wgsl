// The light that a hot body gives off, from a dull red at a glow near 0 to yellow at 1.
fn fire(glow: f32) -> vec3f {
  return vec3f(3.0, 0.75, 0.07) * pow(vec3f(max(glow, 0.001)), vec3f(2.2, 4.5, 8.0));
}
