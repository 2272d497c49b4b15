// Passes heat between particles and the colliders that have a temperature.

#include "../../simulation/include/placement.wgsl"
#include "thermal.wgsl"

// The distances from a wall over which a particle stops being of the first layer.
const FIRST_LAYER = vec2f(0.7, 1.1);

@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read> parts: array<Part>;
@group(0) @binding(5) var<storage, read> proxies: array<Proxy>;
@group(0) @binding(6) var<storage, read> geometry: array<vec4u>;
@group(0) @binding(7) var<storage, read> slabs: array<u32>;
@group(0) @binding(8) var<storage, read_write> parcels: array<Parcel>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn touch(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= tally.count || parcels[i].heatCapacity == 0.0) { return; }
  let position = points[i].position;
  let parcel = &parcels[i];
  for (var index = nextPartNear(position, 0u); index < frame.partCount; index = nextPartNear(position, index + 1u)) {
    let part = parts[index];
    if (part.heatTransfer == 0.0) { continue; }
    let gap = surfaceOf(part, viewOf(index, position).point, FIRST_LAYER.y + part.skin).distance - part.skin;
    let film = part.heatTransfer * (1.0 - smoothstep(FIRST_LAYER.x, FIRST_LAYER.y, gap));
    parcel.cargo.temperature += (part.temperature - parcel.cargo.temperature) * relaxed(frame.frameTime * film / (parcel.heatCapacity * climate.metres));
  }
}
