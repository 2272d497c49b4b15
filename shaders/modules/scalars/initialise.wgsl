// Initialises the scalar attributes of each particle that has none yet.

#include "thermal.wgsl"

// In `owners`, marks attributes that were loaded from a save. They belong to whichever particle has the slot.
const LOADED = 0xffffffffu;

var<storage, read> particles: array<Particle>;
// One for each of the frame's spawns.
var<storage, read> initialScalars: array<Scalars>;
// Indexed by slot: one more than the id of the particle whose attributes are stored there.
var<storage, read_write> owners: array<u32>;
var<storage, read_write> scalars: array<Scalars>;

// Whether the frame's spawns have initial scalars. Those born before the world had scalars do not.
override HAS_INITIAL_SCALARS: bool;

@compute @workgroup_size(WORKGROUP_SIZE)
fn initialise(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count) { return; }
  let slot = particles[i].slot - 1u;
  let id = particles[i].id;
  if (owners[slot] == id + 1u) { return; }
  var values = Scalars(vec4f(0.0), thermals[particles[i].material].temperature, 0.0, 1.0, 0.0);
  if (HAS_INITIAL_SCALARS && id - scalarSettings.firstId < frame.spawnCount) {
    values = initialScalars[id - scalarSettings.firstId];
  }
  if (owners[slot] != LOADED) { scalars[slot] = values; }
  owners[slot] = id + 1u;
}
