// Draws a sprite as a small ball. `dotLook`, in simulation/include/draw.wgsl, writes its look.

#at CUSTOM_VERTEX_DEFINITIONS
#include "include/sprite.wgsl"

// Its colour, and its width as a fraction of the greatest.
varying vDotColor: vec4f;
// The position within the dot, from −1 to 1. It is scaled towards 0 when the dot is too few pixels wide to be round.
varying vDotPlace: vec2f;

#at CUSTOM_VERTEX_UPDATE_NORMAL
let dotWidth: f32 = vertexInputs.look.a * uniforms.siltSprite.y;
positionUpdated = fromView(vec3f(dotWidth * vertexInputs.corner, 0.0));
// It is lit as the side of a ball that is seen from somewhat above.
normalUpdated =
  normalize(normalize(scene.vEyePosition.xyz - (mesh.world * vertexInputs.world3).xyz) + vec3f(0.0, 1.5, 0.0));
vertexOutputs.vDotColor = vec4f(toLinearSpaceVec3(vertexInputs.look.rgb), vertexInputs.look.a);
vertexOutputs.vDotPlace = 2.0 * vertexInputs.corner * smoothstep(1.0, 4.0, dotWidth / pixelWidth());
