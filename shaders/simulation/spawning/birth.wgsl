// Appends the spawns that were not refused. The next sort puts them in their places.

#include "../include/counters.wgsl"
#include "../include/particle.wgsl"
#include "spawn.wgsl"

@group(0) @binding(2) var<uniform> sorted: Sorted;
@group(0) @binding(3) var<storage, read> spawns: array<Spawn>;
@group(0) @binding(4) var<storage, read_write> recordCount: atomic<u32>;
@group(0) @binding(5) var<storage, read_write> points: array<Point>;
@group(0) @binding(7) var<storage, read_write> stresses: array<Stress>;
@group(0) @binding(8) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(9) var<storage, read_write> counters: Counters;

@compute @workgroup_size(WORKGROUP_SIZE)
fn appendSpawns(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= frame.spawnCount) { return; }
  let spawn = spawns[thread.x];
  if (spawn.sortNumber != sorted.sortNumber) { return; }
  if (spawn.account != WORLD_ACCOUNT) { increment(spawn.account, spawn.material, select(BORN, REFUSED, spawn.isRefused != 0u)); }
  if (spawn.isRefused != 0u) { return; }
  increment(WORLD_ACCOUNT, spawn.material, BORN);
  let i = atomicAdd(&recordCount, 1u);
  if (i >= frame.capacity) { return; }

  let material = materials[spawn.material];
  var particle = Particle();
  particle.velocity = spawn.velocity;
  particle.memo = packHalves(spawn.velocity, 0.0);
  particle.id = spawn.id;
  particle.slot = select(particles[i].slot, i + 1u, particles[i].slot == 0u);
  particle.material = spawn.material;
  particle.wetness = f32(material.isGranular) * spawn.wetness;
  particles[i] = particle;
  points[i] = Point(spawn.position, material.mass, spawn.velocity, material.isGranular);
  stresses[i] = Stress();
}
