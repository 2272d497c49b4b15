const MAX_VENTS = 32u;
// In spacings: how far a vent may be sunk into a wall, and still blow as if it lay on the surface.
const DEEPEST_VENT = 1.0;

// A box or a cylinder that is a uniform source of gas.
struct Vent {
  // Its columns are the vent's axes.
  axes: mat3x3f,
  center: vec3f,
  kind: u32,
  halfSize: vec3f,
  // The volume of gas that it emits per second, per unit of its own volume.
  rate: f32,
}
