// Looks up the two materials of a vertex that visuals/sand/shade.wgsl wrote.

#at CUSTOM_VERTEX_DEFINITIONS
#include "../include/palette.wgsl"

attribute tint: vec4f;
attribute flow: vec4f;
attribute traits: vec4f;
attribute film: vec4f;
// The mean colour, and how wet it is.
varying vSandColor: vec4f;
// The second material's colour less the first's, and its share.
varying vSandMix: vec4f;
// Sparkle, mottling, the width of a grain, and glow.
varying vSandKind: vec4f;
// The velocity, and how much of the wall behind it is covered.
varying vSandFlow: vec4f;

#at CUSTOM_VERTEX_MAIN_END
let sandPair: vec2f = round(255.0 * vertexInputs.traits.xy);
let sandKind: vec4f = mix(kindOf(sandPair.x), kindOf(sandPair.y), vertexInputs.traits.z);
let sandShade: f32 = 1.4 * vertexInputs.film.y;
let sandWet: f32 = vertexInputs.tint.a;
vertexOutputs.vSandColor = vec4f(dimmed(toLinearSpaceVec3(vertexInputs.tint.rgb), sandShade, sandWet), sandWet);
vertexOutputs.vSandMix = vec4f(
  dimmed(styleOf(sandPair.y).rgb, sandShade, sandWet) - dimmed(styleOf(sandPair.x).rgb, sandShade, sandWet),
  vertexInputs.traits.z
);
vertexOutputs.vSandKind = vec4f(sandKind.xyw, vertexInputs.traits.w);
vertexOutputs.vSandFlow = vec4f(vertexInputs.flow.xyz, vertexInputs.film.x);
