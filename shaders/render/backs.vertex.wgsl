// Projects the liquid's back faces into the depth texture that include/thickness.wgsl reads.

#include<meshUboDeclaration>

attribute position: vec3f;
uniform siltBackProjection: mat4x4f;
uniform siltDepthPlane: vec4f;
varying vDepth: f32;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let worldPos: vec4f = mesh.world * vec4f(vertexInputs.position, 1.0);
  vertexOutputs.vDepth = dot(uniforms.siltDepthPlane, worldPos);
  vertexOutputs.position = uniforms.siltBackProjection * worldPos;
}
