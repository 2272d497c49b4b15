// Refuses spawns that lie in a collider or among existing particles.

#include "../include/particle.wgsl"
#include "../collision/placement.wgsl"
#include "../neighbours/rows.wgsl"
#include "spawn.wgsl"

const WALL_ROOM = 0.42;
const PARTICLE_ROOM = 0.8;
// The most that existing particles may add to the density at a spawn, which itself adds 0.32.
const MAX_CROWDING = 0.6;

@group(0) @binding(2) var<uniform> sorted: Sorted;
@group(0) @binding(3) var<storage, read_write> spawns: array<Spawn>;
@group(0) @binding(4) var<storage, read> points: array<Point>;
@group(0) @binding(5) var<storage, read> bucketStarts: array<u32>;
@group(0) @binding(6) var<storage, read> instances: array<Instance>;
@group(0) @binding(7) var<storage, read> proxies: array<Proxy>;
@group(0) @binding(8) var<storage, read> geometry: array<vec4u>;
@group(0) @binding(9) var<storage, read> broadPhase: array<u32>;

fn isInCollider(position: vec3f) -> bool {
  for (var index = nextInstanceNear(position, 0u); index < frame.instanceCount; index = nextInstanceNear(position, index + 1u)) {
    if (instances[index].drainAccount != 0u) { continue; }
    let instance = instances[index];
    let point = viewOf(index, position).point;
    let room = WALL_ROOM + instance.skin;
    if (surfaceOf(instance, point, room).distance < room || (instance.kind == MESH && isInsideMesh(instance, point))) { return true; }
  }
  return false;
}

// After a frame's first round, particles have moved since they were sorted, but by less than a cell.
fn isFilled(position: vec3f, isForPores: bool) -> bool {
  if (sorted.count == 0u) { return false; }
  var crowding = 0.0;
  for (var rowIndex = 0u; rowIndex < ROWS; rowIndex++) {
    let row = rowAround(position, rowIndex, sorted.count);
    for (var candidate = row.begin; candidate < row.end; candidate++) {
      let point = points[wrapped(candidate, sorted.count)];
      if (isForPores && isGranular(point)) { continue; }
      let gap = distance(point.position, position);
      if (gap < PARTICLE_ROOM) { return true; }
      crowding += kernel(gap);
    }
  }
  return crowding > MAX_CROWDING;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn screenSpawns(@builtin(global_invocation_id) thread: vec3u) {
  let s = thread.x;
  if (s >= frame.spawnCount || spawns[s].sortNumber != sorted.sortNumber) { return; }
  let position = spawns[s].position;
  let isForPores = spawns[s].wetness > 0.0 && materials[spawns[s].material].isGranular == 0u;
  spawns[s].isRefused = u32(isFilled(position, isForPores) || isInCollider(position));
}
