// Outputs the transmittance of the liquid in one slice, for multiplicative blending.

#include<logDepthDeclaration>
#include "../include/absorption.wgsl"
#include "../include/underwater.wgsl"

varying vSlice: vec4f;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let slice: vec4f = fragmentInputs.vSlice;
  let thickness: f32 = max(min(exitDepth(slice.xy), slice.w) - slice.z, 0.0);
  let liquid: vec4f = vec4f(uniforms.siltColor, uniforms.siltLiquid.w);
  // A path that has no surface in it is long, so it is tinted at half the rate.
  fragmentOutputs.color = vec4f(transmittance(liquid, 0.5 * uniforms.siltLiquid.z * thickness), 0.0);
#include<logDepthFragment>
}
