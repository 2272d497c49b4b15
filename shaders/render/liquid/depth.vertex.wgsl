// Projects the liquid's faces into a texture of their depths.

attribute position: vec3f;
uniform siltBackProjection: mat4x4f;
uniform siltDepthPlane: vec4f;
varying vDepth: f32;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let place: vec4f = vec4f(vertexInputs.position, 1.0);
  vertexOutputs.vDepth = dot(uniforms.siltDepthPlane, place);
  vertexOutputs.position = uniforms.siltBackProjection * place;
}
