// A wet surface: it is darker, and reflects the scene's lights. The constants here are chosen for their look.

#at CUSTOM_FRAGMENT_DEFINITIONS
#include "../include/noise.wgsl"

const DARKENING = 0.24;

varying vMark: vec4f;
varying vMarkClaim: f32;

#at CUSTOM_FRAGMENT_BEFORE_LIGHTS
// It dries unevenly.
let markNoise: vec4f = wobble(0.9 * askew(fragmentInputs.vMark.xyz));
let markLife: f32 = fragmentInputs.vMark.w - 0.25 * (markNoise.w + 0.5);
if (markLife <= 0.0 || fragmentInputs.vMarkClaim < 0.0) { discard; }
let markWet: f32 = smoothstep(0.0, 0.1, markLife) * mix(0.5, 1.0, saturate(2.0 * markLife));
surfaceAlbedo = vec3f(0.0);
normalW = normalize(normalW + 0.03 * markNoise.xyz);

#at CUSTOM_FRAGMENT_BEFORE_FOG
let markGloss: vec3f = finalColor.rgb;
let markAlpha: f32 = saturate(max(DARKENING, getLuminance(markGloss)));
finalColor = vec4f(markGloss, markAlpha * markWet);
