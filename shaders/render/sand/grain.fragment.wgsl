// Gives each grain its colour and its glint. A puff is specks, which thin out towards its rim.

#at CUSTOM_FRAGMENT_DEFINITIONS
#include "../include/glow.wgsl"
#include "../include/hash.wgsl"

varying vGrainColor: vec4f;
varying vGrainSpeck: vec4f;
varying vGrainDensity: f32;
varying vGrainFire: vec3f;

#at CUSTOM_FRAGMENT_BEFORE_LIGHTS
let speckPlace: vec4f = fragmentInputs.vGrainSpeck;
let speckShows: f32 = smoothstep(0.3, 1.0, speckPlace.w);
let speck: vec3f = scramble(floor(speckPlace.xyz));
let speckDensity: f32 =
  fragmentInputs.vGrainDensity * (1.0 - dot(speckPlace.xy, speckPlace.xy) / (speckPlace.w * speckPlace.w + 1e-6));
if (speck.z > mix(1.0, speckDensity, speckShows)) { discard; }
surfaceAlbedo *= fragmentInputs.vGrainColor.rgb * (1.0 + speckShows * (0.03 - 0.4 * speck.x * speck.x * speck.x));

#at CUSTOM_FRAGMENT_UPDATE_METALLICROUGHNESS
metallicRoughness.g *= 1.0 - 0.72 * fragmentInputs.vGrainColor.a;

#at CUSTOM_FRAGMENT_BEFORE_FOG
finalColor += vec4f(fragmentInputs.vGrainFire, 0.0);

#at CUSTOM_FRAGMENT_BEFORE_FRAGCOLOR
finalColor = asGlow(finalColor, fragmentInputs.vGrainFire, 1.0);
