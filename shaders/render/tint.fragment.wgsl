// Outputs the liquid's transmittance, by Beer's law, for multiplicative blending.

#include<clipPlaneFragmentDeclaration>
#include<fogFragmentDeclaration>

// The depth, in spacings, through which light takes on the liquid's colour.
const TINT_DEPTH = 14.0;

uniform siltBackProjection: mat4x4f;
uniform siltDepthPlane: vec4f;
// 1 if the render target is in gamma space, or else the exponent that makes a colour linear.
uniform siltGamma: f32;
varying vPosition: vec3f;
varying vLiquid: vec4f;

#include "include/thickness.wgsl"

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
#include<clipPlaneFragment>
  let thickness: f32 = thicknessBehind(fragmentInputs.vPosition, fragmentInputs.vLiquid.a);
  var passed: vec3f =
    pow(max(fragmentInputs.vLiquid.rgb, vec3f(0.004)), vec3f(uniforms.siltGamma * thickness / TINT_DEPTH));
#ifdef FOG
  passed = mix(vec3f(1.0), passed, pow(CalcFogFactor(), 2.2));
#endif
  fragmentOutputs.color = vec4f(passed, 0.0);
}
