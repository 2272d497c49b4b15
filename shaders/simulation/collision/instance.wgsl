// A part is one shape of a collider or a drain, fixed to a body.

struct Instance {
  // Bounds of all that it sweeps during the frame.
  sweepMin: vec3f,
  kind: u32,
  sweepMax: vec3f,
  body: u32,
  // Its pose on the body.
  position: vec3f,
  friction: f32,
  rotation: vec4f,
  // A box's half sizes. For the round shapes, x is the radius and y half the length of the axis.
  halfSize: vec3f,
  // Its surface lies this far outside the shape.
  skin: f32,
  // Scale, shear and mirroring, from the shape's own coordinates. Colliders have none, unless they are meshes.
  stretch: mat3x3f,
  // Where a mesh starts in `geometry`.
  firstWord: u32,
  nodeCount: u32,
  // Zero unless it is a drain.
  drainAccount: u32,
  // Set in the frame in which it appears or jumps, when it may have landed on top of particles.
  hasArrived: u32,
  // In °C, and W/(m²·K). The latter is zero for a part that neither heats nor cools.
  temperature: f32,
  heatTransfer: f32,
}
