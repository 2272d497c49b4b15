// A shape instance is one collision shape of a collider or a drain, fixed to a body.

#include "body.wgsl"

struct Instance {
  // The bounds of the volume that it sweeps during the frame.
  sweepMin: vec3f,
  kind: u32,
  sweepMax: vec3f,
  body: u32,
  // Its pose relative to the body.
  position: vec3f,
  friction: f32,
  rotation: vec4f,
  // A box's half sizes. For the round shapes, x is the radius and y half the length of the axis.
  halfSize: vec3f,
  // Its surface lies this far outside the shape.
  skin: f32,
  // Scale, shear and mirroring, from the shape's own coordinates. Colliders have none, unless they are meshes.
  stretch: mat3x3f,
  // For a mesh: where its BVH starts in `geometry`, and the number of nodes.
  firstWord: u32,
  nodeCount: u32,
  // For a drain: its account in the counters. Zero for a collider.
  drainAccount: u32,
  // Set in the frame in which it appears or teleports, when particles may be inside it.
  hasArrived: u32,
  // In °C, and W/(m²·K). `heatTransfer` is zero for an instance that exchanges no heat.
  temperature: f32,
  heatTransfer: f32,
  // The velocity of its surface relative to itself, as of a belt, about the body's centre.
  surfaceVelocity: Twist,
}
