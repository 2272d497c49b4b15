// Runs after walls.wgsl has cut the grid. It connects the nodes, distributes the vents' flow among them, and carries
// the last pressures over as the solver's initial guess.

#include "../../simulation/include/shapes.wgsl"
#include "grid.wgsl"

// A node's box is sampled this many times along each axis.
const SAMPLES = 4u;

// Whether the pressures are still laid out for the last frame's window.
override OPENS_FRAME: bool;

var<uniform> vents: array<Vent, MAX_VENTS>;
var<storage, read_write> cells: array<Cell>;
var<storage, read_write> nodes: array<NodeState>;
var<storage, read_write> pressures: array<f32>;
var<storage, read_write> holdups: array<u32>;

// The fraction of a small box that lies within a vent.
fn coverOf(vent: Vent, center: vec3f, size: vec3f) -> f32 {
  let at = (center - vent.center) * vent.axes;
  let rim = primitiveSurface(vent.kind, vec3f(vent.halfSize.x, 1e6, vent.halfSize.z), at);
  let widths = vec2f(length(size * (vent.axes * rim.normal)), length(size * vent.axes[1]));
  let covers = saturate(0.5 - vec2f(rim.distance, abs(at.y) - vent.halfSize.y) / widths);
  return covers.x * covers.y;
}

// A vent's flow into a node. The box is extended by DEEPEST_VENT into a wall behind the vent, so that the flow of a
// vent sunk in that wall comes out of the wall's face.
fn inflowFrom(vent: Vent, position: vec3f, cell: Cell) -> f32 {
  if (primitiveSurface(vent.kind, vent.halfSize, (position - vent.center) * vent.axes).distance > 2.0 * NODE_GAP) {
    return 0.0;
  }
  let aim = vent.axes[1];
  let isAlong = abs(aim) == vec3f(max(abs(aim.x), max(abs(aim.y), abs(aim.z))));
  let sunk = DEEPEST_VENT * vec3f(isAlong & cutsToward(cell, aim < vec3f(0.0)));
  let corner = position - cell.back - sunk * vec3f(aim > vec3f(0.0));
  let step = (cell.back + cell.forward + sunk) / f32(SAMPLES);
  var inside = 0.0;
  for (var k = 0u; k < SAMPLES * SAMPLES * SAMPLES; k++) {
    let at = corner + step * (vec3f(vec3u(k, k / SAMPLES, k / (SAMPLES * SAMPLES)) % SAMPLES) + 0.5);
    inside += coverOf(vent, at, step);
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
    let m = neighbourNode(place, side);
    if (m != OUTSIDE && (cells[m].isSolid != 0u || has(cells[m].cuts, side ^ 1u))) { closed |= 1u << side; }
  }
  var inflow = 0.0;
  for (var v = 0u; v < gas.ventCount && closed != 63u; v++) { inflow += inflowFrom(vents[v], positionOf(place), cell); }
  cells[n].closed = closed;
  cells[n].inflow = inflow;
  if (OPENS_FRAME) { holdups[n] = 0u; }
  let last = select(n, indexIn(gas.last, place), OPENS_FRAME);
  nodes[n].lastPressure = select(pressures[last], 0.0, last == OUTSIDE);
}

// A solid node takes the mean pressure of its open neighbours, so that it has a value when a body uncovers it.
@compute @workgroup_size(WORKGROUP_SIZE)
fn carryPressures(@builtin(global_invocation_id) thread: vec3u) {
  let n = thread.x;
  if (n >= gas.window.count) { return; }
  var sum = vec2f(0.0);
  for (var side = 0u; side < 6u && cells[n].isSolid != 0u; side++) {
    let m = neighbourNode(placeIn(gas.window, n), side);
    if (m != OUTSIDE && cells[m].isSolid == 0u) { sum += vec2f(nodes[m].lastPressure, 1.0); }
  }
  pressures[n] = select(nodes[n].lastPressure, sum.x / sum.y, sum.y > 0.0);
}
