// Sums over the particles that a sensor has just found inside it. The CPU adds up the threads' sums.

#include "../../simulation/include/attributes.wgsl"
#include "attributes.wgsl"

override HAS_SCALARS: bool;

const SUM_THREADS = 1024u;
const ANY_MATERIAL = 0xffffffffu;

struct Sums {
  mass: f32,
  // Weighted by mass.
  temperature: f32,
  granular: f32,
  wetness: f32,
  liquid: f32,
  dye: f32,
  concentration: f32,
}

struct Query {
  material: u32,
  // The temperature of every particle, in a world without scalars.
  temperature: f32,
}

var<uniform> sorted: Sorted;
var<uniform> query: Query;
var<storage, read> particles: array<Particle>;
var<storage, read> occupants: array<u32>;
var<storage, read> scalars: array<Scalars>;
var<storage, read_write> partialSums: array<Sums>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn sumOccupants(@builtin(global_invocation_id) thread: vec3u) {
  var sums = Sums();
  for (var i = thread.x; i < sorted.count; i += SUM_THREADS) {
    let slot = particles[i].slot - 1u;
    let material = particles[i].material;
    if ((particles[i].flags & DEAD) != 0u || occupants[slot] != particles[i].id + 1u) { continue; }
    if (query.material != ANY_MATERIAL && material != query.material) { continue; }
    var values = Scalars(vec4f(0.0), query.temperature, 0.0, 1.0, 0.0);
    if (HAS_SCALARS) { values = scalars[slot]; }
    let mass = materials[material].mass * values.remaining;
    sums.mass += mass;
    sums.temperature += mass * values.temperature;
    if (materials[material].isGranular != 0u) {
      sums.granular += 1.0;
      sums.wetness += wetnessOf(i);
    } else {
      sums.liquid += 1.0;
      sums.dye += values.dye.a;
      sums.concentration += values.concentration;
    }
  }
  partialSums[thread.x] = sums;
}
