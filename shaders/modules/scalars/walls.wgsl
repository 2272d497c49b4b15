// Passes heat between particles and the colliders that have a temperature.

#include "../../simulation/collision/placement.wgsl"
#include "thermal.wgsl"

// Heat transfer fades out over this range of distance from a wall, so that only the first layer of particles has it.
const FIRST_LAYER = vec2f(0.7, 1.1);

var<storage, read> points: array<Point>;
var<storage, read> instances: array<Instance>;
var<storage, read_write> parcels: array<Parcel>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn exchangeWithWalls(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count || parcels[i].heatCapacity == 0.0) { return; }
  let position = points[i].position;
  var temperature = parcels[i].values.temperature;
  for (var index = nextInstanceNear(position, 0u); index < frame.instanceCount;
       index = nextInstanceNear(position, index + 1u)) {
    let instance = instances[index];
    if (instance.heatTransfer == 0.0) { continue; }
    let gap =
      surfaceOf(instance, viewOf(index, position).point, FIRST_LAYER.y + instance.skin).distance - instance.skin;
    let film = instance.heatTransfer * (1.0 - smoothstep(FIRST_LAYER.x, FIRST_LAYER.y, gap));
    temperature += (instance.temperature - temperature) *
      relaxed(frame.frameTime * film / (parcels[i].heatCapacity * scalarSettings.metres));
  }
  parcels[i].values.temperature = temperature;
}
