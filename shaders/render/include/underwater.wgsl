// What the two draws of a camera in the liquid share. Depths are in spacings.

// The spacing, the time, the exponent from gamma space to the render target's, and the liquid's opacity.
uniform siltLiquid: vec4f;
uniform siltColor: vec3f;
// The depths of the nearest front face and of the nearest back face.
var siltFaces: texture_2d<f32>;

// The depth at which the ray through a point of the screen leaves the liquid, or a great negative one if it starts
// outside.
fn exitDepth(screen: vec2f) -> f32 {
  let last: vec2f = vec2f(textureDimensions(siltFaces)) - 1.0;
  let faces: vec4f = textureLoad(siltFaces, vec2i(clamp((0.5 + 0.5 * screen) * (last + 1.0), vec2f(0.0), last)), 0);
  return select(-60000.0, faces.y, faces.y < faces.x - 0.2);
}
