// The liquid's surface. Babylon lights it. This adds ripples and froth, and composites it over the background, which
// tint.fragment.wgsl has already tinted.
//
// `siltLiquid` holds the spacing, the time, and the viewport's size in pixels, or zeros if nothing is refracted.

#at CUSTOM_FRAGMENT_DEFINITIONS
#include "../include/fire.wgsl"
#include "../include/flow.wgsl"
#include "../include/glow.wgsl"
#include "../include/noise.wgsl"
#include "../include/thickness.wgsl"

// A copy of the scene as rendered so far. Its alpha is 0 where the liquid is not occluded.
var siltBehind: texture_2d<f32>;
varying vLiquidColor: vec4f;
// visuals/liquid/shade.wgsl lists what these hold.
varying vLiquidTraits: vec4f;
varying vLiquidFlow: vec4f;
varying vLiquidFilm: vec4f;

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

// Noise with cells of a size, which rides on the flow and changes at a rate.
fn ridingNoise(place: vec3f, velocity: vec3f, size: f32, rate: f32) -> vec4f {
  let phases: vec3f = flowPhases(uniforms.siltLiquid.y);
  let drift: vec3f = uniforms.siltLiquid.y * rate * vec3f(1.0, 2.0, -1.0);
  let first: vec4f = wobble(askew(place - phases.x * velocity) / size + drift);
  return mix(first, wobble(askew(place - phases.y * velocity) / size + drift), phases.z);
}

// Foam is a net of strands around holes, which grow as it fades. Returns the share of the surface that it covers.
fn lace(froth: f32, patches: f32, holes: vec4f, bubbles: vec4f) -> f32 {
  let amount: f32 = saturate(froth * (1.0 + 0.8 * patches) - 0.08);
  let strand: f32 = min(abs(holes.z + 0.3 * bubbles.x), abs(holes.w + 0.3 * bubbles.y) + 0.03);
  let cover: f32 = 1.0 - smoothstep(0.0, 0.03 + 0.45 * amount, strand);
  return smoothstep(0.0, 0.12, amount) * cover * (0.7 + 0.6 * bubbles.z);
}

// The factor by which ripples brighten the floor, for the point at which the sun's ray to it enters the liquid. They
// focus light into a net of lines, whose mean is about 1.
fn caustics(entry: vec3f) -> f32 {
  let drift: vec3f = uniforms.siltLiquid.y * vec3f(0.5, 1.1, -0.4);
  let folds: vec4f = wobble(0.33 * askew(entry) + drift) + 0.35 * wobble(0.75 * askew(askew(entry)) - drift);
  let lines: vec2f = 1.0 - smoothstep(vec2f(0.0), vec2f(0.14), abs(folds.xy));
  return 0.72 + 0.55 * (lines.x * lines.x + lines.y * lines.y) + 0.8 * lines.x * lines.y;
}

#at CUSTOM_FRAGMENT_BEFORE_LIGHTS
let liquidPlace: vec3f = (fragmentInputs.vPositionW - mesh.world[3].xyz) / uniforms.siltLiquid.x;
let liquidTraits: vec4f = fragmentInputs.vLiquidTraits;
let liquidFilm: vec4f = fragmentInputs.vLiquidFilm;
let liquidVelocity: vec3f = FLOW_RANGE * fragmentInputs.vLiquidFlow.xyz;
let liquidThickness: f32 = thicknessBehind(liquidPlace * uniforms.siltLiquid.x, vec3f(liquidTraits.x, liquidFilm.xy));
let liquidDetail: f32 = 1.0 - smoothstep(0.2, 0.8, length(fwidth(liquidPlace)));
// Liquid that lies against glass has neither ripples nor foam.
let liquidFree: f32 = 1.0 - liquidFilm.z;

// Moving liquid has ripples finer than its particles, and churned liquid has foam on it.
var liquidFroth: f32 = 0.0;
if (liquidTraits.y + liquidTraits.z > 0.03) {
  let coarse: vec4f = ridingNoise(liquidPlace, liquidVelocity, 1.6, 0.5);
  let fine: vec4f = liquidDetail * ridingNoise(askew(liquidPlace), askew(liquidVelocity), 0.45, 0.5);
  let rippling: f32 = liquidFree * smoothstep(0.03, 0.7, liquidTraits.z) * (1.0 - 0.7 * fragmentInputs.vLiquidColor.a);
  normalW = normalize(normalW + rippling * (0.36 * coarse.xyz + 0.16 * fine.xyz));
  let surface: f32 = liquidFree * mix(liquidTraits.x, 0.3, liquidFilm.x);
  let air: f32 = liquidTraits.y * (1.0 - 0.55 * liquidFilm.x);
  liquidFroth = saturate(surface * lace(air, fragmentInputs.vLiquidFlow.w, coarse, fine));
  // A fast stream is rougher than its mesh, and its glints add up to streaks of white.
  let stream: f32 = (1.0 - liquidTraits.x) * (1.0 - liquidFilm.x) * liquidFree;
  liquidFroth += 0.25 * stream * liquidTraits.z * smoothstep(-0.25, 0.35, coarse.z + fine.x);
}
// Hot liquid glows. As it cools, plates of crust grow over it, and only the cracks between them stay bright. The plates
// come from the noise that the particles carry, so they go where the particles go.
var liquidFire: vec3f = vec3f(0.0);
if (liquidTraits.w > 0.0) {
  let rough: vec4f = liquidDetail * ridingNoise(liquidPlace, liquidVelocity, 0.7, 0.0);
  let plates: f32 = abs(fragmentInputs.vLiquidFlow.w + 0.4 * rough.w);
  let crust: f32 = smoothstep(0.0, 0.08 + 0.14 * liquidTraits.w, plates) * saturate(5.3 - 5.0 * liquidTraits.w) *
    (1.0 - 0.6 * liquidTraits.z);
  liquidFire = fire(liquidTraits.w * (1.0 - 0.9 * crust + 0.2 * rough.z));
  normalW = normalize(normalW + 0.4 * crust * rough.xyz);
}
normalW = normalize(normalW + max(0.08 - dot(normalW, viewDirectionW), 0.0) * viewDirectionW);
geometricNormalW = normalW;

// The fraction of light that the liquid scatters back. Even clear liquid scatters some, where it is deep.
let liquidClarity: f32 = pow(max(1.0 - fragmentInputs.vLiquidColor.a, 1e-6), liquidThickness / 3.0);
let liquidCloud: f32 = 1.0 - liquidClarity * mix(0.7, 0.97 + 0.025 * liquidFilm.x, exp(-liquidThickness / 25.0));
let liquidCover: f32 = mix(liquidCloud, 1.0, liquidFroth);
// Light also comes through a drop from behind, with the liquid's colour. Without that, one in shade would be grey.
let liquidGlow: vec3f = (1.0 - liquidTraits.x) * (1.0 - liquidFilm.x) * 1.6 * fragmentInputs.vLiquidColor.rgb;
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
  var behind: vec3f = refracted(input.position.xy, pixelsBetween(fragmentInputs.vPositionW, seenAt));
  // Light needs some depth to come to a focus, and a surface that is not flat.
  let ray: vec3f = -viewDirectionW * liquidThickness;
  let depth: f32 = -dot(ray, uniforms.siltUp);
  let steepness: f32 = -dot(uniforms.siltSun, uniforms.siltUp);
  let focus: f32 = smoothstep(0.5, 4.0, depth) * smoothstep(0.1, 0.4, steepness) * liquidFree * liquidDetail *
    mix(0.35, 1.0, smoothstep(0.01, 0.15, liquidTraits.z));
  if (focus > 0.0) {
    // Babylon has averaged the shadows of all the lights, and those with none count as lit.
    let sunlit: f32 = saturate(1.0 - (1.0 - aggShadow) * numLights);
    let gain: f32 = mix(1.0, caustics(liquidPlace + ray - uniforms.siltSun * depth / steepness), focus * sunlit);
#ifdef IMAGEPROCESSINGPOSTPROCESS
    behind *= gain;
#else
    behind *= pow(gain, 0.45);
#endif
  }
#ifdef IMAGEPROCESSINGPOSTPROCESS
  finalColor = vec4f(finalColor.rgb + (1.0 - finalColor.a) * behind, 1.0);
#else
  let lit: vec3f = toLinearSpaceVec3(finalColor.rgb / max(finalColor.a, 1e-4));
  finalColor = vec4f(toGammaSpaceVec3(mix(toLinearSpaceVec3(behind), lit, finalColor.a)), 1.0);
#endif
}
finalColor = asGlow(finalColor, liquidFire, liquidCover);
