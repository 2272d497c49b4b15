// A particle that the CPU asks for. The GPU turns it down if its place is taken.
struct Spawn {
  position: vec3f,
  id: u32,
  velocity: vec3f,
  material: u32,
  // It is born when `Sorted.sortNumber` is this.
  sortNumber: u32,
  isRefused: u32,
  // Its emitter's, or the world's.
  account: u32,
  // A liquid that has any is to go into the pores of granular material.
  wetness: f32,
}
