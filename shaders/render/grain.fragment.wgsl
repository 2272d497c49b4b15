// Gives each grain its colour and its glint. Seen closely, it is several finer specks.

#at CUSTOM_FRAGMENT_DEFINITIONS
#include "include/noise.wgsl"

varying vGrainColor: vec4f;
varying vGrainSpeck: vec4f;
varying vGrainFire: vec3f;

#at CUSTOM_FRAGMENT_BEFORE_LIGHTS
let speckPlace: vec3f = fragmentInputs.vGrainSpeck.xyz;
let speckShows: f32 = fragmentInputs.vGrainSpeck.w;
let speck: vec3f = scramble(floor(speckPlace));
let speckOffset: vec2f = fract(speckPlace.xy) - 0.5 - 0.25 * (speck.yz - 0.5);
if (speckShows * max(2.0 * length(speckOffset), 1.0 + speck.z - 0.75) > 1.0) { discard; }
surfaceAlbedo *= fragmentInputs.vGrainColor.rgb * (1.0 + speckShows * (0.16 - 0.6 * speck.x * speck.x * speck.x));
normalW = normalize(normalW + 0.35 * speckShows * (speck.zxy - 0.5));

#at CUSTOM_FRAGMENT_UPDATE_METALLICROUGHNESS
metallicRoughness.g *= 1.0 - 0.72 * fragmentInputs.vGrainColor.a;

#at CUSTOM_FRAGMENT_BEFORE_FOG
finalColor += vec4f(fragmentInputs.vGrainFire, 0.0);
