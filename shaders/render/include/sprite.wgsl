// Billboarding: turns an instance of a flat quad to face the camera. The instance's position is in `world3`.

attribute corner: vec2f;
attribute look: vec4f;

// `uniforms.siltSprite` holds the height of the viewport in pixels, and the metres in a unit of width.
fn pixelWidth() -> f32 {
  let center: vec4f = scene.viewProjection * mesh.world * vertexInputs.world3;
  return 2.0 * abs(center.w / scene.projection[1].y) / uniforms.siltSprite.x;
}

fn fromView(v: vec3f) -> vec3f {
  return v * mat3x3f(scene.view[0].xyz, scene.view[1].xyz, scene.view[2].xyz);
}
