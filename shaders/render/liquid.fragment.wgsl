// The liquid's surface. Babylon lights it. This adds ripples and froth, and composites it over the background, which
// tint.fragment.wgsl has already tinted.
//
// `siltLiquid` holds the spacing, the time, and the viewport's size in pixels, or zeros if nothing is refracted.

#at CUSTOM_FRAGMENT_DEFINITIONS
#include "include/fire.wgsl"
#include "include/noise.wgsl"
#include "include/thickness.wgsl"

// A copy of the scene as rendered so far. Its alpha is 0 where the liquid is not occluded.
var siltBehind: texture_2d<f32>;
varying vLiquidColor: vec4f;
// Bulk, froth, agitation and glow.
varying vLiquidTraits: vec4f;

// Smooth noise: three values from −0.5 to 0.5.
fn wobble(place: vec3f) -> vec3f {
  let cell: vec3f = floor(place);
  let t: vec3f = smoothstep(vec3f(0.0), vec3f(1.0), place - cell);
  var sum: vec3f = vec3f(0.0);
  for (var k: i32 = 0; k < 4; k++) {
    let edge: vec3f = cell + vec3f(0.0, f32(k % 2), f32(k / 2));
    let weights: vec2f = mix(1.0 - t.yz, t.yz, edge.yz - cell.yz);
    sum += weights.x * weights.y * mix(scramble(edge), scramble(edge + vec3f(1.0, 0.0, 0.0)), t.x);
  }
  return sum - 0.5;
}

// Rotates a position, so that the cells of noise do not line up with the scene's axes or with each other.
fn askew(place: vec3f) -> vec3f {
  return mat3x3f(vec3f(2.0, 2.0, -1.0), vec3f(-1.0, 2.0, 2.0), vec3f(2.0, -1.0, 2.0)) * place / 3.0;
}

fn pixelsBetween(start: vec3f, end: vec3f) -> vec2f {
  let a: vec4f = scene.viewProjection * vec4f(start, 1.0);
  let b: vec4f = scene.viewProjection * vec4f(end, 1.0);
  return 0.5 * (b.xy / b.w - a.xy / a.w) * uniforms.siltLiquid.zw * vec2f(1.0, -internals.yFactor_);
}

// The refracted background at a pixel. The shift is shortened where it would sample something in front of the liquid.
fn refracted(pixel: vec2f, shift: vec2f) -> vec3f {
  let last: vec2f = vec2f(textureDimensions(siltBehind)) - 1.0;
  for (var share: f32 = 1.0; share > 0.2; share *= 0.5) {
    let seen: vec4f = textureLoad(siltBehind, vec2i(clamp(pixel + share * shift, vec2f(0.0), last)), 0);
    if (seen.a < 0.01) { return seen.rgb; }
  }
  return textureLoad(siltBehind, vec2i(pixel), 0).rgb;
}

#at CUSTOM_FRAGMENT_BEFORE_LIGHTS
let liquidPlace: vec3f = askew((fragmentInputs.vPositionW - mesh.world[3].xyz) / uniforms.siltLiquid.x);
let liquidTraits: vec4f = fragmentInputs.vLiquidTraits;
let liquidThickness: f32 = thicknessBehind(fragmentInputs.vPositionW, liquidTraits.x);
let liquidDetail: f32 = 1.0 - smoothstep(0.2, 0.8, length(fwidth(liquidPlace)));

// Moving liquid has ripples finer than its particles, and churned liquid has froth in it.
var liquidFroth: f32 = 0.0;
if (liquidTraits.y + liquidTraits.z > 0.03) {
  let drift: vec3f = uniforms.siltLiquid.y * vec3f(1.0, 2.0, -1.0);
  let coarse: vec3f = wobble(0.55 * liquidPlace + drift);
  let fine: vec3f = liquidDetail * wobble(askew(1.9 * liquidPlace) - drift);
  let rippling: f32 = smoothstep(0.03, 0.7, liquidTraits.z) * (1.0 - 0.7 * fragmentInputs.vLiquidColor.a);
  normalW = normalize(normalW + rippling * (0.3 * coarse + 0.16 * fine));
  liquidFroth = 0.6 * liquidTraits.x * smoothstep(0.35, 1.2, liquidTraits.y * (1.0 + 0.8 * coarse.x + 2.0 * fine.y));
  // A fast stream or drop is rougher than its mesh, and its glints add up to streaks of white.
  liquidFroth += 0.3 * (1.0 - liquidTraits.x) * liquidTraits.z * smoothstep(-0.25, 0.35, coarse.z + fine.x);
}
// Hot liquid glows. As it cools, plates of crust grow over it, and only the cracks between them stay bright.
var liquidFire: vec3f = vec3f(0.0);
if (liquidTraits.w > 0.0) {
  let plates: vec3f = wobble(0.4 * liquidPlace) + 0.4 * liquidDetail * wobble(askew(1.3 * liquidPlace));
  let crust: f32 = smoothstep(0.0, 0.05 + 0.1 * liquidTraits.w, abs(plates.x)) * saturate(5.3 - 5.0 * liquidTraits.w) *
    (1.0 - 0.6 * liquidTraits.z);
  let heat: f32 = liquidTraits.w * (1.0 - 0.9 * crust + 0.25 * plates.z);
  liquidFire = fire(heat);
  normalW = normalize(normalW + 0.5 * crust * plates);
}
normalW = normalize(normalW + max(0.08 - dot(normalW, viewDirectionW), 0.0) * viewDirectionW);
geometricNormalW = normalW;

// The fraction of light that the liquid scatters back. Even clear liquid scatters some, where it is deep.
let liquidClarity: f32 = pow(max(1.0 - fragmentInputs.vLiquidColor.a, 1e-6), liquidThickness / 3.0);
let liquidCloud: f32 = 1.0 - liquidClarity * mix(0.7, 0.97, exp(-liquidThickness / 25.0));
let liquidCover: f32 = mix(liquidCloud, 1.0, liquidFroth);
// Light also comes through a drop from behind, with the liquid's colour. Without that, one in shade would be grey.
let liquidGlow: vec3f = (1.0 - liquidTraits.x) * 1.6 * fragmentInputs.vLiquidColor.rgb;
let liquidWhite: vec3f = mix(0.9 + liquidGlow, fragmentInputs.vLiquidColor.rgb, fragmentInputs.vLiquidColor.a);
surfaceAlbedo *= mix(liquidCloud * fragmentInputs.vLiquidColor.rgb, liquidWhite, liquidFroth);

#at CUSTOM_FRAGMENT_BEFORE_FOG
let liquidFresnel: f32 = 0.03 + 0.97 * pow(1.0 - saturate(dot(normalW, viewDirectionW)), 5.0);
finalColor += vec4f(liquidFire, 0.0);
#ifndef REFLECTION
finalColor += vec4f(liquidFresnel * uniforms.siltSky, 0.0);
#endif
// A highlight hides what is behind it. Alpha is divided out, so that fog and image processing see a straight colour.
let liquidAlpha: f32 = saturate(max(mix(liquidCover, 1.0, liquidFresnel), getLuminance(finalColor.rgb)));
finalColor = vec4f(finalColor.rgb / liquidAlpha, liquidAlpha * alpha);

#at CUSTOM_FRAGMENT_BEFORE_FRAGCOLOR
if (uniforms.siltLiquid.z > 0.0) {
  // A level surface refracts nothing, so that a pool's floor stays aligned with its walls.
  let tilt: vec3f = normalW - max(dot(normalW, uniforms.siltUp), 0.0) * uniforms.siltUp;
  let seenAt: vec3f = fragmentInputs.vPositionW - tilt * uniforms.siltLiquid.x * min(0.45 * liquidThickness, 4.0);
  let behind: vec3f = refracted(input.position.xy, pixelsBetween(fragmentInputs.vPositionW, seenAt));
#ifdef IMAGEPROCESSINGPOSTPROCESS
  finalColor = vec4f(finalColor.rgb + (1.0 - finalColor.a) * behind, 1.0);
#else
  let lit: vec3f = toLinearSpaceVec3(finalColor.rgb / max(finalColor.a, 1e-4));
  finalColor = vec4f(toGammaSpaceVec3(mix(toLinearSpaceVec3(behind), lit, finalColor.a)), 1.0);
#endif
}
