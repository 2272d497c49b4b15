// Places a triangle that fills the screen at the near side of one slice of the liquid in front of the camera. The depth
// test then keeps each slice from tinting what is nearer than it.

#include<sceneUboDeclaration>
#include<logDepthDeclaration>
#include "../include/underwater.wgsl"

attribute position: vec3f;
// Where the slices start and end along the view's z, their number, and the depth of the eye.
uniform siltRange: vec4f;
// The place on the screen, and the depths of the slice's two sides.
varying vSlice: vec4f;

// Slices are thinner near the camera, where there is more light left to absorb.
fn sideOf(number: f32) -> f32 {
  let share: f32 = number / uniforms.siltRange.z;
  return mix(1.001 * uniforms.siltRange.x, uniforms.siltRange.y, share * share);
}

// The greatest depth at which any of a grid of rays leaves the liquid.
fn furthestExit() -> f32 {
  var furthest: f32 = -60000.0;
  for (var k: i32 = 0; k < 81; k++) { furthest = max(furthest, exitDepth(vec2f(f32(k % 9), f32(k / 9)) / 4.0 - 1.0)); }
  return furthest;
}

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let sides: vec2f = vec2f(sideOf(vertexInputs.position.z), sideOf(vertexInputs.position.z + 1.0));
  let clip: vec4f = scene.projection * vec4f(0.0, 0.0, sides.x, 1.0);
  let depths: vec2f = uniforms.siltRange.w + abs(sides) / uniforms.siltLiquid.x;
  vertexOutputs.vSlice = vec4f(vertexInputs.position.xy, depths);
  // A camera that is only near the liquid fills no pixels.
  vertexOutputs.position = vec4f(step(-1000.0, furthestExit()) * vertexInputs.position.xy * clip.w, clip.zw);
#include<logDepthVertex>
}
