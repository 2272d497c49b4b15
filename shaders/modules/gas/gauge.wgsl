// Samples the pressure over the face of one vent.

#include "../../simulation/include/shapes.wgsl"
#include "grid.wgsl"

const GAUGE_POINTS = 1024u;
// In spacings: the step by which a sample point inside a wall is moved along the vent's axis, until it is clear.
const RISE = 0.1;

var<uniform> vents: array<Vent, MAX_VENTS>;
var<storage, read> cells: array<Cell>;
var<storage, read> pressures: array<f32>;
var<storage, read> nodes: array<NodeState>;
// The weighted pressure, and the weight. A point inside a wall has zero weight.
var<storage, read_write> readings: array<vec2f>;

fn readingAt(position: vec3f) -> vec2f {
  var sum = vec2f(0.0);
  for (var corner = 0u; corner < 8u; corner++) {
    let place = cornerAround(position, corner);
    let n = indexIn(gas.window, place);
    if (n == OUTSIDE) { continue; }
    let offset = position - positionOf(place);
    let cell = cells[n];
    // Towards a neighbouring node, the weights interpolate. Towards a wall, extrapolate with the gradient.
    let isCut = cutsToward(cell, offset > vec3f(0.0));
    sum += shareAt(cell, offset) * vec2f(pressures[n] + dot(nodes[n].gradient, vec3f(isCut) * offset), 1.0);
  }
  return sum;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn gauge(@builtin(global_invocation_id) thread: vec3u) {
  let vent = vents[gas.gauged];
  let across = (vec2f(vec2u(thread.x % 32u, thread.x / 32u)) + 0.5) / 16.0 - 1.0;
  let onFace = vent.center + vent.axes * (vec3f(across.x, -1.0, across.y) * vent.halfSize);
  let isOnVent = vent.kind == BOX || length(across) < 1.0;
  var reading = vec2f(0.0);
  for (var rise = 0.5 * RISE; rise < DEEPEST_VENT + RISE && reading.y == 0.0 && isOnVent; rise += RISE) {
    reading = readingAt(onFace + rise * vent.axes[1]);
  }
  readings[thread.x] = reading;
}
