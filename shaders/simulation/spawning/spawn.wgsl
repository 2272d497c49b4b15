// Bits of `Spawn.flags`. A liquid that is for pores may be born among granular particles.
const FOR_PORES = 1u;
const IS_REFUSED = 2u;

// A particle that the CPU asks for. The GPU turns it down if its place is taken.
struct Spawn {
  position: vec3f,
  id: u32,
  velocity: vec3f,
  material: u32,
  // It is born when `Sorted.sortNumber` is this.
  sortNumber: u32,
  flags: u32,
  // Its emitter's, or the world's.
  account: u32,
  // Of a granular particle.
  wetness: f32,
}
