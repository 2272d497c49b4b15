// Projects the sand's mesh a little behind itself, so that it shows only between the grains of its feathered foot.

#include "../include/project.wgsl"
#include<meshUboDeclaration>
#include<clipPlaneVertexDeclaration>

// In spacings. It is half of the mesh's distance from a wall.
const SETBACK = 0.015;

attribute position: vec3f;
attribute normal: vec3f;
attribute film: vec4f;
uniform siltSpacing: f32;
varying vShadow: f32;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let behind: vec3f = vertexInputs.position - SETBACK * uniforms.siltSpacing * vertexInputs.normal;
  let worldPos: vec4f = mesh.world * vec4f(behind, 1.0);
  vertexOutputs.vShadow = vertexInputs.film.z;
  vertexOutputs.position = project(worldPos);
#include<clipPlaneVertex>
#include<logDepthVertex>
}
