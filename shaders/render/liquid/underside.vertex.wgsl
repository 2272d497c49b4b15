// Projects the liquid's back faces, for a camera that is inside it.

#include "../include/project.wgsl"
#include<meshUboDeclaration>
#include<clipPlaneVertexDeclaration>

attribute position: vec3f;
attribute normal: vec3f;
attribute film: vec4f;
// The position, and how far the face is a free surface.
varying vPlace: vec4f;
varying vFacing: vec3f;
varying vView: vec3f;
varying vClip: vec4f;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let worldPos: vec4f = mesh.world * vec4f(vertexInputs.position, 1.0);
  vertexOutputs.vPlace = vec4f(vertexInputs.position, 1.0 - vertexInputs.film.z);
  vertexOutputs.vFacing = vertexInputs.normal;
  vertexOutputs.vView = worldPos.xyz - scene.vEyePosition.xyz;
  vertexOutputs.vClip = project(worldPos);
  vertexOutputs.position = vertexOutputs.vClip;
#include<clipPlaneVertex>
#include<logDepthVertex>
}
