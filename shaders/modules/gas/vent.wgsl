const MAX_VENTS = 32u;
// In spacings: how far a vent may be sunk in a wall, and still blow as if it lay on it.
const DEEPEST_VENT = 1.0;

// A box or a cylinder, in which gas appears evenly.
struct Vent {
  // Its columns are the vent's axes.
  axes: mat3x3f,
  center: vec3f,
  kind: u32,
  halfSize: vec3f,
  // The gas that appears in each unit of its volume in a second.
  rate: f32,
}
