// Makes a dot into a soft puff of dust. It thins as it widens.

#at CUSTOM_FRAGMENT_DEFINITIONS
varying vDotColor: vec4f;
varying vDotPlace: vec2f;

#at CUSTOM_FRAGMENT_BEFORE_LIGHTS
let puffBody: f32 = saturate(1.0 - dot(fragmentInputs.vDotPlace, fragmentInputs.vDotPlace));
if (puffBody == 0.0) { discard; }
surfaceAlbedo *= fragmentInputs.vDotColor.rgb;
alpha *= puffBody * puffBody * (1.0 - fragmentInputs.vDotColor.a) * (1.0 - fragmentInputs.vDotColor.a);
