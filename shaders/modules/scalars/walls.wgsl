// Passes heat between particles and the colliders that have a temperature.

#include "../../simulation/collision/placement.wgsl"
#include "thermal.wgsl"

// The distances from a wall over which a particle stops being of the first layer.
const FIRST_LAYER = vec2f(0.7, 1.1);

@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read> instances: array<Instance>;
@group(0) @binding(5) var<storage, read> proxies: array<Proxy>;
@group(0) @binding(6) var<storage, read> geometry: array<vec4u>;
@group(0) @binding(7) var<storage, read> broadPhase: array<u32>;
@group(0) @binding(8) var<storage, read_write> parcels: array<Parcel>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn exchangeWithWalls(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count || parcels[i].heatCapacity == 0.0) { return; }
  let position = points[i].position;
  let parcel = &parcels[i];
  for (var index = nextInstanceNear(position, 0u); index < frame.instanceCount; index = nextInstanceNear(position, index + 1u)) {
    let instance = instances[index];
    if (instance.heatTransfer == 0.0) { continue; }
    let gap = surfaceOf(instance, viewOf(index, position).point, FIRST_LAYER.y + instance.skin).distance - instance.skin;
    let film = instance.heatTransfer * (1.0 - smoothstep(FIRST_LAYER.x, FIRST_LAYER.y, gap));
    parcel.values.temperature += (instance.temperature - parcel.values.temperature) * relaxed(frame.frameTime * film / (parcel.heatCapacity * scalarSettings.metres));
  }
}
