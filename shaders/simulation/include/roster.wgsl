// A roster lists the particles that a pass has to visit, so that the rest cost it nothing. They are listed in squads
// that lie together in memory, and a squad may have idle members.

#include "particle.wgsl"

const NOBODY = 0xffffffffu;

// The arguments of an indirect dispatch, and the number of squads.
@group(0) @binding(21) var<uniform> rosterSize: vec4u;
@group(0) @binding(22) var<storage, read> roster: array<u32>;

// The particle of a thread, or NOBODY.
fn rostered(thread: u32) -> u32 {
  return select(NOBODY, roster[thread / SQUAD] * SQUAD + thread % SQUAD, thread / SQUAD < rosterSize.w);
}
