// Turns an instance of a flat chip into a grain. The attributes are the fields of `Sprite`, in grains/flow.wgsl.

#at CUSTOM_VERTEX_DEFINITIONS
attribute grainPosition: vec3f;
attribute grainLook: vec4f;
varying vGrainColor: vec3f;
var grainPalette: texture_2d<f32>;

fn grainNormal(encoded: vec2f) -> vec3f {
  let folded = 2.0 * encoded - 1.0;
  let height = 1.0 - abs(folded.x) - abs(folded.y);
  let across = folded - sign(folded) * max(-height, 0.0);
  return normalize(vec3f(across.x, height, across.y));
}

// Faces the camera, and is turned about its centre by an angle of its own.
fn grainCorner(corner: vec2f, turns: f32) -> vec3f {
  let angle = 6.2831853 * fract(turns);
  let turned = mat2x2f(cos(angle), sin(angle), -sin(angle), cos(angle)) * corner;
  return vec3f(turned, 0.0) * mat3x3f(scene.view[0].xyz, scene.view[1].xyz, scene.view[2].xyz);
}

#at CUSTOM_VERTEX_UPDATE_POSITION
let grainStyle = textureLoad(grainPalette, vec2i(i32(round(255.0 * vertexInputs.grainLook.z)), 0), 0);
let grainQuirk = fract(158.0 * vertexInputs.grainLook.w);
positionUpdated = vertexInputs.grainPosition + grainStyle.a * grainCorner(positionUpdated.xy, grainQuirk);
vertexOutputs.vGrainColor = grainStyle.rgb * vertexInputs.grainLook.w;

#at CUSTOM_VERTEX_UPDATE_NORMAL
normalUpdated = grainNormal(vertexInputs.grainLook.xy);
