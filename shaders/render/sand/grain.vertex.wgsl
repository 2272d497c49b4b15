// Draws a sprite as a coarse grain, or as a puff of fine ones. `lookOf`, in simulation/grains/flow.wgsl, writes its
// look. The constants here are chosen for their appearance.

#at CUSTOM_VERTEX_DEFINITIONS
#include "../include/sprite.wgsl"
#include "../include/fire.wgsl"
#include "../include/hash.wgsl"
#include "../include/palette.wgsl"

// Its colour, and how much of a glint it has.
varying vGrainColor: vec4f;
// For a puff: the position within it, measured in specks, then its seed, and its radius in specks.
varying vGrainSpeck: vec4f;
varying vGrainDensity: f32;
varying vGrainFire: vec3f;

fn unfoldNormal(encoded: vec2f) -> vec3f {
  let folded: vec2f = 2.0 * encoded - 1.0;
  let height: f32 = 1.0 - abs(folded.x) - abs(folded.y);
  let across: vec2f = folded - sign(folded) * max(-height, 0.0);
  return normalize(vec3f(across.x, height, across.y));
}

#at CUSTOM_VERTEX_UPDATE_NORMAL
let grainBytes: vec4f = round(255.0 * vertexInputs.look);
let grainStyle: vec4f = styleOf(grainBytes.z);
let grainKind: vec4f = kindOf(grainBytes.z);
let grainFields: vec3f = floor((grainBytes.x + 256.0 * grainBytes.y) / vec3f(1.0, 64.0, 4096.0));
let grainPair: vec2f = grainFields.xy - 64.0 * grainFields.yz;
// A hot or nearly spent grain has a glow and a size in place of its normal and wetness: see
// modules/scalars/sprites.wgsl.
let grainAltered: f32 = step(62.5, grainPair.x);
let grainFacing: vec2f = mix(grainPair, vec2f(31.0), grainAltered);
let grainWet: f32 = (1.0 - grainAltered) * grainFields.z / 15.0;
let grainSeed: f32 = grainBytes.w - 32.0 * floor(grainBytes.w / 32.0);
let grainIsPuff: f32 = f32(grainKind.w > 0.0);
// The mesh is under a puff, so its depth does not matter.
let grainDepth: f32 = mix(floor(grainBytes.w / 32.0), 2.0, grainIsPuff);
let grainChance: vec3f = scramble(vec3f(grainSeed, 3.0, 7.0));

// To prevent shimmer, a grain's random variation fades as it shrinks to a pixel, and it is drawn no smaller than that.
// Airborne grains have nothing to cover, and are finer. Deep grains are wider, and keep the bulk opaque.
let grainWidth: f32 = grainStyle.a * min(0.55 + 0.3 * grainDepth, 0.9 + 0.17 * grainDepth);
let grainPixel: f32 = pixelWidth();
let grainDetail: f32 = (1.0 - 0.8 * grainIsPuff) * smoothstep(0.7, 3.0, grainStyle.a / grainPixel);
let grainAngle: f32 = 6.2831853 * grainChance.x;
let grainTurn: mat2x2f = mat2x2f(cos(grainAngle), sin(grainAngle), -sin(grainAngle), cos(grainAngle));
let grainCorner: vec2f =
  mix(1.0, grainFields.z / 15.0, grainAltered) * vertexInputs.corner * pow(vec2f(grainKind.z), vec2f(0.6, -0.4));
positionUpdated = fromView(vec3f(grainTurn * grainCorner * clamp(grainPixel, grainWidth, 3.0 * grainWidth), 0.0));

// A few grains have a flat face, which catches the light at its own angle.
let grainGlint: f32 = step(1.0 - grainKind.x, grainChance.y) * grainDetail;
let grainFacet: vec3f = mix(grainChance.zxy, scramble(vec3f(grainFacing, grainBytes.w)), grainGlint) - 0.5;
normalUpdated = normalize(unfoldNormal(grainFacing / 62.0) + mix(0.4, 1.3, grainGlint) * grainDetail * grainFacet);

// Dark grains are rarer than light ones.
let grainTone: f32 = 1.0 + grainDetail * grainKind.y * (0.24 - 0.96 * pow(grainChance.z, 3.0));
let grainShade: f32 = mix(0.15, max(grainDepth - 2.0, 0.0) / 5.0, mix(0.5, 1.0, grainDetail));
let grainColor: vec3f = grainTone * dimmed(grainStyle.rgb, (1.0 - grainIsPuff) * grainShade, grainWet);
// The puffs of a lone particle are sparse, so that it looks like a spray of grains and not like a lump.
vertexOutputs.vGrainDensity = mix(0.1, 0.45, saturate(floor(grainBytes.w / 32.0) / 1.5));
let grainSpecks: f32 = grainIsPuff * grainWidth / max(grainKind.w, grainPixel);
vertexOutputs.vGrainColor = vec4f(grainColor, max(grainGlint, 0.45 * grainWet));
vertexOutputs.vGrainSpeck = vec4f(grainSpecks * vertexInputs.corner, grainSeed + 0.5, 0.5 * grainSpecks);
// Glow rises with a grain's depth, and varies at random between grains.
vertexOutputs.vGrainFire =
  grainAltered * fire(grainPair.y / 63.0 * (1.1 * grainChance.y * grainChance.y + 0.1 * grainDepth));
