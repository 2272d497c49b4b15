// Outputs the share of the light that reaches the floor beside a pile, for multiplicative blending.

#include<logDepthDeclaration>
#include<clipPlaneFragmentDeclaration>

const DARKEST = 0.72;

uniform siltGamma: f32;
varying vShadow: f32;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
#include<clipPlaneFragment>
  fragmentOutputs.color = vec4f(vec3f(pow(DARKEST, uniforms.siltGamma * fragmentInputs.vShadow)), 0.0);
#include<logDepthFragment>
}
