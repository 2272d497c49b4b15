// The surface from below. Light from above comes through Snell's window, and outside it the surface is a mirror, which
// shows the liquid's own colour.

#include<clipPlaneFragmentDeclaration>
#include<logDepthDeclaration>
#include "../include/underwater.wgsl"

// The cosine of the critical angle, for water.
const CRITICAL = 0.66;

uniform siltUp: vec3f;
uniform siltSky: vec4f;
varying vPlace: vec4f;
varying vFacing: vec3f;
varying vView: vec3f;
varying vClip: vec4f;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
#include<clipPlaneFragment>
  let place: vec3f = fragmentInputs.vPlace.xyz / uniforms.siltLiquid.x;
  let time: f32 = uniforms.siltLiquid.y;
  let swell: vec3f = sin(0.9 * place.zxy + 1.7 * sin(0.6 * place + time) + 2.0 * time);
  let facing: vec3f = normalize(fragmentInputs.vFacing + 0.04 * swell);
  let view: vec3f = normalize(fragmentInputs.vView);
  let mirror: f32 = 1.0 - 0.92 * smoothstep(CRITICAL - 0.02, CRITICAL + 0.08, dot(view, facing));
  let isInside: f32 = step(-1000.0, exitDepth(fragmentInputs.vClip.xy / fragmentInputs.vClip.w));
  let isFree: f32 = fragmentInputs.vPlace.w * smoothstep(0.2, 0.5, dot(facing, uniforms.siltUp));
  // What the mirror shows is brighter the more nearly its ray is level.
  let light: f32 = dot(uniforms.siltSky.rgb, vec3f(0.33)) * (1.1 + 0.7 * dot(reflect(view, facing), uniforms.siltUp));
  let shown: vec3f = pow(uniforms.siltColor * light + 0.001, vec3f(uniforms.siltLiquid.z));
  fragmentOutputs.color = vec4f(shown, isInside * isFree * mirror);
#include<logDepthFragment>
}
