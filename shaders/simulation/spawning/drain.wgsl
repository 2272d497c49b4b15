// Removes the particles that are in a drain.

#include "../collision/placement.wgsl"
#include "../include/counters.wgsl"
#include "../include/particle.wgsl"

var<uniform> sorted: Sorted;
var<storage, read> points: array<Point>;
var<storage, read_write> particles: array<Particle>;
var<storage, read> instances: array<Instance>;
var<storage, read_write> counters: Counters;

fn isInDrain(instance: Instance, point: vec3f) -> bool {
  if (instance.kind == MESH) { return isInsideMesh(instance, point); }
  return primitiveSurface(instance.kind, instance.halfSize, inverse(instance.stretch) * point).distance < 0.0;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn drainParticles(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count || (particles[i].flags & DEAD) != 0u || frame.isSurvey != 0u) { return; }
  let position = points[i].position;
  for (var index = nextInstanceNear(position, 0u); index < frame.instanceCount;
       index = nextInstanceNear(position, index + 1u)) {
    let account = instances[index].drainAccount;
    if (account == 0u || !isInDrain(instances[index], viewOf(index, position).point)) { continue; }
    increment(account, particles[i].material, DRAINED);
    increment(WORLD_ACCOUNT, particles[i].material, DRAINED);
    particles[i].flags |= DEAD;
    return;
  }
}
