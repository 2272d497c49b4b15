// Places a corner of a tile that visuals/wet-marks/dry.wgsl wrote, by its body's pose.
//
// `siltMarks` holds the spacing, and the share of the drying time that has passed since the tiles were written.

#at CUSTOM_VERTEX_DEFINITIONS
// In spacings. A tile is flat, so it is drawn this far towards the camera, which keeps it in front of a curved surface.
const LIFT = 0.09;

attribute life: vec4f;
// A column for each body. Row 0 is its position and its generation, or 0 if it is hidden. Row 1 is its rotation.
var siltPoses: texture_2d<f32>;
// The position in the body's frame, in spacings, and the life.
varying vMark: vec4f;

fn turned(rotation: vec4f, v: vec3f) -> vec3f {
  return v + 2.0 * cross(rotation.xyz, cross(rotation.xyz, v) + rotation.w * v);
}

#at CUSTOM_VERTEX_UPDATE_NORMAL
let markNumber: vec2f = round(32767.0 * vertexInputs.life.zw);
let markBody: vec4f = textureLoad(siltPoses, vec2i(i32(markNumber.x), 0), 0);
let markTurn: vec4f = textureLoad(siltPoses, vec2i(i32(markNumber.x), 1), 0);
let markPlace: vec3f = markBody.xyz + uniforms.siltMarks.x * turned(markTurn, vertexInputs.position);
let markLift: vec3f = LIFT * uniforms.siltMarks.x * normalize(scene.vEyePosition.xyz - mesh.world[3].xyz - markPlace);
positionUpdated = f32(markBody.w == markNumber.y) * (markPlace + markLift);
normalUpdated = turned(markTurn, vertexInputs.normal);
vertexOutputs.vMark = vec4f(vertexInputs.position, max(vertexInputs.life.x - uniforms.siltMarks.y, vertexInputs.life.y));
