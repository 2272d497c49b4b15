// Removes the particles that are in a drain.

#include "../include/counters.wgsl"
#include "../include/particle.wgsl"
#include "../collision/placement.wgsl"

@group(0) @binding(2) var<uniform> sorted: Sorted;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(5) var<storage, read> instances: array<Instance>;
@group(0) @binding(6) var<storage, read> proxies: array<Proxy>;
@group(0) @binding(7) var<storage, read> geometry: array<vec4u>;
@group(0) @binding(8) var<storage, read> broadPhase: array<u32>;
@group(0) @binding(9) var<storage, read_write> counters: Counters;

fn isInDrain(instance: Instance, point: vec3f) -> bool {
  if (instance.kind == MESH) { return isInsideMesh(instance, point); }
  return primitiveSurface(instance.kind, instance.halfSize, inverse(instance.stretch) * point).distance < 0.0;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn drainParticles(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count || (particles[i].flags & DEAD) != 0u || frame.isSurvey != 0u) { return; }
  let position = points[i].position;
  for (var index = nextInstanceNear(position, 0u); index < frame.instanceCount; index = nextInstanceNear(position, index + 1u)) {
    let account = instances[index].drainAccount;
    if (account == 0u || !isInDrain(instances[index], viewOf(index, position).point)) { continue; }
    increment(account, particles[i].material, DRAINED);
    increment(WORLD_ACCOUNT, particles[i].material, DRAINED);
    particles[i].flags |= DEAD;
    return;
  }
}
