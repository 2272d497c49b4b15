// Projects the liquid's front faces, for the pass that absorbs the light from behind them.

#include "../include/project.wgsl"
#include<meshUboDeclaration>
#include<clipPlaneVertexDeclaration>
#include<fogVertexDeclaration>

attribute position: vec3f;
attribute tint: vec4f;
attribute traits: vec4f;
attribute film: vec4f;
varying vPosition: vec3f;
varying vLiquid: vec4f;
// Its bulk, how far it is a film, the film's thickness, and how far it darkens what is behind it.
varying vShape: vec4f;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let worldPos: vec4f = mesh.world * vec4f(vertexInputs.position, 1.0);
  vertexOutputs.vPosition = vertexInputs.position;
  vertexOutputs.vLiquid = vertexInputs.tint;
  vertexOutputs.vShape = vec4f(vertexInputs.traits.x, vertexInputs.film.xyw);
  vertexOutputs.position = project(worldPos);
#include<clipPlaneVertex>
#include<fogVertex>
#include<logDepthVertex>
}
