// Under a liquid, a vent's gas leaves as bubbles. They rise through it, and lighten what they are in.

#include "grid.wgsl"

const MAX_BUBBLES = 4096u;
// Fixed-point scale of the volume of gas at a node.
const HOLDUP_SCALE = 4096.0;

struct Bubble {
  position: vec3f,
  // Zero for one that has burst.
  volume: f32,
}
