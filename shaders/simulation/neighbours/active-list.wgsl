// A roster lists the particles that a pass has to visit, so that the rest cost it nothing. They are listed in squads
// that lie together in memory, and a squad may have idle members.

#include "../include/particle.wgsl"

const NO_PARTICLE = 0xffffffffu;

// The arguments of an indirect dispatch, and the number of squads.
var<uniform> activeListSize: vec4u;
var<storage, read> activeList: array<u32>;

// The particle of a thread, or NO_PARTICLE.
fn activeParticle(thread: u32) -> u32 {
  return select(NO_PARTICLE, activeList[thread / CHUNK_SIZE] * CHUNK_SIZE + thread % CHUNK_SIZE, thread / CHUNK_SIZE < activeListSize.w);
}
