// Under a liquid, a vent's gas leaves as bubbles. They rise, and make the material around them buoyant.

#include "grid.wgsl"

const MAX_BUBBLES = 4096u;
// Fixed-point scale of the holdup: the volume of bubbles at a node.
const HOLDUP_SCALE = 4096.0;

struct Bubble {
  position: vec3f,
  // Zero for one that has burst.
  volume: f32,
}
