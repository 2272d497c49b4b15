// Draws up a roster: see include/roster.wgsl.

#include "include/particle.wgsl"

struct RosterSize {
  groupsX: atomic<u32>,
  groupsY: u32,
  groupsZ: u32,
  squads: atomic<u32>,
}

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read> particles: array<Particle>;
@group(0) @binding(4) var<storage, read_write> rosterSize: RosterSize;
@group(0) @binding(5) var<storage, read_write> roster: array<u32>;

@compute @workgroup_size(1)
fn clearRoster() {
  atomicStore(&rosterSize.groupsX, 0u);
  rosterSize.groupsY = 1u;
  rosterSize.groupsZ = 1u;
  atomicStore(&rosterSize.squads, 0u);
}

fn enlist(squad: u32, mustBeStale: bool) {
  var isWanted = false;
  for (var i = squad * SQUAD; i < min((squad + 1u) * SQUAD, tally.count) && !isWanted; i++) {
    isWanted = isSearchedFor(particles[i].flags, particles[i].material)
      && (!mustBeStale || isStale(particles[i].travel, particles[i].velocity));
  }
  if (!isWanted) { return; }
  let place = atomicAdd(&rosterSize.squads, 1u);
  roster[place] = squad;
  if (place * SQUAD % WORKGROUP_SIZE == 0u) { atomicAdd(&rosterSize.groupsX, 1u); }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn enlistAwake(@builtin(global_invocation_id) thread: vec3u) {
  enlist(thread.x, false);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn enlistStale(@builtin(global_invocation_id) thread: vec3u) {
  enlist(thread.x, true);
}
