// Rounds a dot, and shades it towards its rim.

#at CUSTOM_FRAGMENT_DEFINITIONS
varying vDotColor: vec4f;
varying vDotPlace: vec2f;

#at CUSTOM_FRAGMENT_BEFORE_LIGHTS
let dotRim: f32 = dot(fragmentInputs.vDotPlace, fragmentInputs.vDotPlace);
if (dotRim > 1.0) { discard; }
surfaceAlbedo *= fragmentInputs.vDotColor.rgb * (1.0 - 0.55 * dotRim * dotRim);
