// Makes a dot into a drop: a clear ball, with a bright rim and a highlight.

#at CUSTOM_FRAGMENT_DEFINITIONS
varying vDotColor: vec4f;
varying vDotPlace: vec2f;

#at CUSTOM_FRAGMENT_BEFORE_LIGHTS
let dropRim: f32 = dot(fragmentInputs.vDotPlace, fragmentInputs.vDotPlace);
if (dropRim > 1.0) { discard; }
// `dropLook`, in visuals/liquid/spray.wgsl, keeps the opacity in the lowest bits of blue.
let dropOpacity: f32 = fract(round(255.0 * toGammaSpaceVec3(fragmentInputs.vDotColor.rgb).b) / 4.0) / 0.75;
let dropCover: f32 = mix(0.22 + 0.4 * dropRim * dropRim, 1.0, dropOpacity);
surfaceAlbedo *= dropCover * mix(vec3f(1.0), fragmentInputs.vDotColor.rgb, mix(0.35, 1.0, dropOpacity));
let dropSide: vec3f = normalize(cross(vec3f(0.0, 1.0, 0.001), viewDirectionW));
normalW = normalize(
  fragmentInputs.vDotPlace.x * dropSide + fragmentInputs.vDotPlace.y * cross(viewDirectionW, dropSide) +
  sqrt(1.0 - dropRim) * viewDirectionW + 0.5 * normalW
);

#at CUSTOM_FRAGMENT_BEFORE_FOG
let dropAlpha: f32 = saturate(max(dropCover, getLuminance(finalColor.rgb)));
finalColor = vec4f(finalColor.rgb / dropAlpha, dropAlpha);
