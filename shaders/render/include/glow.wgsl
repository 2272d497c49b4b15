// A glow layer wants only the light that a surface gives off, and how much it hides of what is behind it.

fn asGlow(color: vec4f, emitted: vec3f, cover: f32) -> vec4f {
  if (uniforms.siltIsGlow == 0.0) { return color; }
  return vec4f(min(emitted, vec3f(1.0)), cover);
}
