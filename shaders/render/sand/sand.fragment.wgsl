// Gives the sand's mesh its grains. Those that are smaller than a pixel are shown as the fainter pattern of their
// groups, from a pyramid of noise, so that nothing shimmers. The constants here are chosen for their look.
//
// `siltSand` holds the spacing and the time.

#at CUSTOM_FRAGMENT_DEFINITIONS
#include "../include/fire.wgsl"
#include "../include/flow.wgsl"
#include "../include/glow.wgsl"
#include "../include/noise.wgsl"

// No cell of the pattern is drawn narrower than this many pixels.
const FINEST = 1.1;

varying vSandColor: vec4f;
varying vSandMix: vec4f;
varying vSandKind: vec4f;
varying vSandFlow: vec4f;
// Babylon finds the roughness in a function of its own.
var<private> sandGlint: f32;

// A grain that is several pixels wide is a cell of a Voronoi diagram. Returns its slope, its tone and another number.
fn cellAt(place: vec2f) -> vec4f {
  var cell: vec4f = vec4f(0.0);
  var least: f32 = 9.0;
  for (var k: i32 = 0; k < 4; k++) {
    let corner: vec2f = floor(place) + vec2f(f32(k % 2), f32(k / 2));
    let random: vec4f = noise(corner);
    let offset: vec2f = place - corner - 0.7 * random.xy;
    if (dot(offset, offset) < least) {
      least = dot(offset, offset);
      cell = vec4f(0.9 * offset + 0.4 * random.yx, random.z - 1.6 * least + 0.3, random.w);
    }
  }
  return cell;
}

// `level` is the logarithm of how many grains wide a cell of the pattern must be. It is negative if grains are wider.
fn grainsAt(place: vec2f, level: f32) -> vec4f {
  let octave: f32 = max(floor(level), 0.0);
  let share: f32 = max(level - octave, 0.0);
  let scaled: vec2f = place * exp2(-octave);
  let blended: vec4f = mix(noise(scaled + 71.0 * octave), noise(0.5 * scaled + 71.0 * (octave + 1.0)), share);
  let pattern: vec4f = 1.4 * blended / length(vec2f(share, 1.0 - share));
  if (level > -0.5) { return pattern; }
  return mix(pattern, cellAt(place), saturate(-0.5 - level));
}

#at CUSTOM_FRAGMENT_BEFORE_LIGHTS
let sandPlace: vec3f = fragmentInputs.vPositionW - mesh.world[3].xyz;
// The pattern is projected along the axis that the surface most nearly faces. It is random, so its seams do not show.
let sandSize: vec3f = abs(cross(dpdx(sandPlace), dpdy(sandPlace))) * vec3f(1.0, 1.7, 1.01);
let sandAxis: vec3f = step(max(sandSize.yzx, sandSize.zxy), sandSize);
let sandAxes: mat3x3f = mat3x3f(
  0.8 * sandAxis.yzx + 0.6 * sandAxis.zxy, 0.8 * sandAxis.zxy - 0.6 * sandAxis.yzx, sandAxis
);
let sandPixels: vec2f = vec2f(length(dpdx(sandPlace)), length(dpdy(sandPlace)));
let sandPixel: f32 = mix(min(sandPixels.x, sandPixels.y), max(sandPixels.x, sandPixels.y), 0.35);
// Widths are rounded, since one that varied from place to place would scale the pattern about a far origin.
let sandGrain: f32 = exp2(round(2.0 * log2(fragmentInputs.vSandKind.z)) / 2.0);
let sandLevel: f32 = log2(FINEST * sandPixel / sandGrain);

let sandPhases: vec3f = flowPhases(uniforms.siltSand.y);
let sandVelocity: vec3f = FLOW_RANGE * uniforms.siltSand.x * fragmentInputs.vSandFlow.xyz;
let sandFirst: vec3f = sandPlace - sandPhases.x * sandVelocity;
var sandGrains: vec4f = grainsAt((sandFirst * sandAxes).xy / sandGrain, sandLevel);
// Sand is also lumpy, on a scale between those of its grains and its particles.
let sandLumpSize: f32 = 0.45 * uniforms.siltSand.x;
var sandLumps: vec4f = wobble(askew(sandFirst) / sandLumpSize);
if (dot(sandVelocity, sandVelocity) > 0.0) {
  let second: vec3f = sandPlace - sandPhases.y * sandVelocity;
  sandGrains = mix(sandGrains, grainsAt((second * sandAxes).xy / sandGrain, sandLevel), sandPhases.z);
  sandLumps = mix(sandLumps, wobble(askew(second) / sandLumpSize), sandPhases.z);
}
sandLumps *= 1.0 - smoothstep(0.3, 1.0, sandPixel / sandLumpSize);

// Where the foot of a pile thins out, the floor shows between its grains. A full cover may be interpolated to just
// under 1.
let sandCover: f32 = fragmentInputs.vSandFlow.w;
if (sandCover < 0.99 && 0.6 + 1.1 * sandGrains.w > 1.2 * sandCover * (1.0 + 1.5 * sandLumps.z * (1.0 - sandCover))) {
  discard;
}

let sandContrast: f32 = 0.9 * exp2(-max(sandLevel, 0.0) * (0.45 + 0.1 * sandLevel));
let sandShare: f32 = fragmentInputs.vSandMix.w;
let sandPick: f32 = smoothstep(-0.1, 0.1, sandShare - smoothstep(-0.55, 0.55, sandGrains.w)) - sandShare;
let sandColor: vec3f = fragmentInputs.vSandColor.rgb + sandContrast * sandPick * fragmentInputs.vSandMix.rgb;
// Dark grains are rarer than light ones.
let sandTone: f32 =
  0.25 * sandGrains.z + fragmentInputs.vSandKind.y * (1.3 * sandGrains.z - 2.0 * pow(max(-sandGrains.z, 0.0), 2.0));
surfaceAlbedo *= max(sandColor * (0.94 + sandContrast * sandTone + 0.05 * sandLumps.w), vec3f(0.0));
// A few grains have a flat face, which catches the light at its own angle.
sandGlint = sandContrast * smoothstep(0.0, 0.1, sandGrains.w - 0.5 + 2.0 * fragmentInputs.vSandKind.x) *
  step(1e-3, fragmentInputs.vSandKind.x);
let sandSlope: vec3f = sandAxes * vec3f((0.6 * sandContrast + sandGlint) * sandGrains.xy, 0.0);
normalW = normalize(normalW + sandSlope + 0.18 * sandLumps.xyz);

#at CUSTOM_FRAGMENT_UPDATE_METALLICROUGHNESS
metallicRoughness.g *= 1.0 - 0.72 * max(sandGlint, 0.45 * fragmentInputs.vSandColor.a);

#at CUSTOM_FRAGMENT_BEFORE_FOG
var sandFire: vec3f = vec3f(0.0);
if (fragmentInputs.vSandKind.w > 0.0) {
  let heat: f32 = 0.55 + 0.9 * sandLumps.w + 0.7 * sandContrast * sandGrains.w;
  sandFire = fire(fragmentInputs.vSandKind.w * clamp(heat, 0.0, 1.2));
}
finalColor += vec4f(sandFire, 0.0);

#at CUSTOM_FRAGMENT_BEFORE_FRAGCOLOR
finalColor = asGlow(finalColor, sandFire, 1.0);
