// Projection for the vertex shaders that are not added to one of Babylon's.

#include<sceneUboDeclaration>
#include<logDepthDeclaration>

// The shift that TAA gives to Babylon's materials.
uniform siltJitter: vec2f;

fn project(position: vec4f) -> vec4f {
  var clip: vec4f = scene.viewProjection * position;
#ifdef MULTIVIEW
  if (gl_ViewID_OVR != 0u) { clip = scene.viewProjectionR * position; }
#endif
  return clip + vec4f(uniforms.siltJitter * clip.w, 0.0, 0.0);
}
