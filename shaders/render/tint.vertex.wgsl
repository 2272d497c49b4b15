// Projects the liquid's front faces, for the pass that absorbs the light from behind them.

#include<sceneUboDeclaration>
#include<meshUboDeclaration>
#include<clipPlaneVertexDeclaration>
#include<fogVertexDeclaration>

attribute position: vec3f;
attribute liquidColor: vec4f;
attribute liquidTraits: vec4f;
varying vPosition: vec3f;
// Its colour, and its bulk.
varying vLiquid: vec4f;

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let worldPos: vec4f = mesh.world * vec4f(vertexInputs.position, 1.0);
  vertexOutputs.vPosition = worldPos.xyz;
  vertexOutputs.vLiquid = vec4f(vertexInputs.liquidColor.rgb, vertexInputs.liquidTraits.x);
  vertexOutputs.position = scene.viewProjection * worldPos;
#include<clipPlaneVertex>
#include<fogVertex>
}
