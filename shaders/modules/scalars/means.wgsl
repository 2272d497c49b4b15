// Sums over the particles that a sensor has just found inside it. The CPU adds up the threads' sums.

#include "cargo.wgsl"

override HAS_SCALARS: bool;

const SUM_THREADS = 1024u;
const ANY_MATERIAL = 0xffffffffu;

struct Sums {
  mass: f32,
  // By mass.
  temperature: f32,
  granular: f32,
  wetness: f32,
  liquid: f32,
  dye: f32,
  concentration: f32,
}

struct Question {
  material: u32,
  // That of all, in a world without scalars.
  temperature: f32,
}

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<uniform> question: Question;
@group(0) @binding(4) var<storage, read> particles: array<Particle>;
@group(0) @binding(5) var<storage, read> guests: array<u32>;
@group(0) @binding(6) var<storage, read> cargoes: array<Cargo>;
@group(0) @binding(7) var<storage, read_write> partialSums: array<Sums>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn sumGuests(@builtin(global_invocation_id) thread: vec3u) {
  var sums = Sums();
  for (var i = thread.x; i < tally.count; i += SUM_THREADS) {
    let slot = particles[i].slot - 1u;
    let material = particles[i].material;
    if ((particles[i].flags & DEAD) != 0u || guests[slot] != particles[i].id + 1u) { continue; }
    if (question.material != ANY_MATERIAL && material != question.material) { continue; }
    var cargo = Cargo(vec4f(0.0), question.temperature, 0.0, 1.0, 0.0);
    if (HAS_SCALARS) { cargo = cargoes[slot]; }
    let mass = materials[material].mass * cargo.remaining;
    sums.mass += mass;
    sums.temperature += mass * cargo.temperature;
    if (materials[material].isGranular != 0u) {
      sums.granular += 1.0;
      sums.wetness += particles[i].wetness;
    } else {
      sums.liquid += 1.0;
      sums.dye += cargo.dye.a;
      sums.concentration += cargo.concentration;
    }
  }
  partialSums[thread.x] = sums;
}
