// Makes a dot into a soft puff of dye. It outputs transmittance, for multiplicative blending.

#at CUSTOM_FRAGMENT_DEFINITIONS
varying vDotColor: vec4f;
varying vDotPlace: vec2f;

#at CUSTOM_FRAGMENT_BEFORE_FRAGCOLOR
let puffBody: f32 = saturate(1.0 - dot(fragmentInputs.vDotPlace, fragmentInputs.vDotPlace));
var puffPassed: vec3f = pow(max(fragmentInputs.vDotColor.rgb, vec3f(0.001)), vec3f(puffBody * puffBody));
#ifndef IMAGEPROCESSINGPOSTPROCESS
puffPassed = toGammaSpaceVec3(puffPassed);
#endif
finalColor = vec4f(puffPassed, 0.0);
