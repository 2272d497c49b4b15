// Opens a frame: joins the nodes, shares out the vents' flow, and brings the pressure over from the last window.

#include "../../simulation/include/shapes.wgsl"
#include "grid.wgsl"

// A node's box is sampled this many times along each axis.
const SAMPLES = 4u;

@group(0) @binding(2) var<uniform> vents: array<Vent, MAX_VENTS>;
@group(0) @binding(4) var<storage, read_write> cells: array<Cell>;
@group(0) @binding(5) var<storage, read_write> nodes: array<Site>;
@group(0) @binding(6) var<storage, read_write> pressures: array<f32>;
@group(0) @binding(7) var<storage, read_write> holdups: array<u32>;

fn inflowFrom(vent: Vent, position: vec3f, cell: Cell) -> f32 {
  if (primitiveSurface(vent.kind, vent.halfSize, (position - vent.center) * vent.axes).distance > 2.0 * NODE_GAP) { return 0.0; }
  let step = (cell.back + cell.forward) / f32(SAMPLES);
  var inside = 0.0;
  for (var k = 0u; k < SAMPLES * SAMPLES * SAMPLES; k++) {
    let at = position - cell.back + step * (vec3f(vec3u(k, k / SAMPLES, k / (SAMPLES * SAMPLES)) % SAMPLES) + 0.5);
    let surface = primitiveSurface(vent.kind, vent.halfSize, (at - vent.center) * vent.axes);
    inside += saturate(0.5 - surface.distance / length(step * (vent.axes * surface.normal)));
  }
  return vent.rate * inside * step.x * step.y * step.z;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn joinCells(@builtin(global_invocation_id) thread: vec3u) {
  let n = thread.x;
  if (n >= gas.window.count) { return; }
  let place = placeIn(gas.window, n);
  let cell = Cell(cells[n].back, cells[n].cuts, cells[n].forward, 0u, 0.0, cells[n].isSolid, 0u);
  var closed = select(cell.cuts, 63u, cell.isSolid != 0u);
  for (var side = 0u; side < 6u; side++) {
    let m = beside(place, side);
    if (m != OUTSIDE && (cells[m].isSolid != 0u || has(cells[m].cuts, side ^ 1u))) { closed |= 1u << side; }
  }
  var inflow = 0.0;
  for (var v = 0u; v < gas.ventCount && closed != 63u; v++) { inflow += inflowFrom(vents[v], positionOf(place), cell); }
  cells[n].closed = closed;
  cells[n].inflow = inflow;
  holdups[n] = 0u;
  let last = indexIn(gas.last, place);
  nodes[n].lastPressure = select(pressures[last], 0.0, last == OUTSIDE);
}

// A node that a body has just uncovered has no pressure of its own yet, so a solid one keeps that of its neighbours.
@compute @workgroup_size(WORKGROUP_SIZE)
fn carryPressures(@builtin(global_invocation_id) thread: vec3u) {
  let n = thread.x;
  if (n >= gas.window.count) { return; }
  var sum = vec2f(0.0);
  for (var side = 0u; side < 6u && cells[n].isSolid != 0u; side++) {
    let m = beside(placeIn(gas.window, n), side);
    if (m != OUTSIDE && cells[m].isSolid == 0u) { sum += vec2f(nodes[m].lastPressure, 1.0); }
  }
  pressures[n] = select(nodes[n].lastPressure, sum.x / sum.y, sum.y > 0.0);
}
