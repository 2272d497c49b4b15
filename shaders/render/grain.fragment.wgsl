// Gives each grain its own colour.

#at CUSTOM_FRAGMENT_DEFINITIONS
varying vGrainColor: vec3f;

#at CUSTOM_FRAGMENT_BEFORE_LIGHTS
surfaceAlbedo *= fragmentInputs.vGrainColor;
