// Computes the gradient of the solved gas pressure, and applies the pressure to bodies.

#include "../../simulation/solver/loads.wgsl"
#include "gradient.wgsl"

// In nodes. The pressure is not applied to a dynamic body along a grid line on which it is thicker than this.
const THICKEST_BODY = 64u;

var<storage, read> cells: array<Cell>;
var<storage, read> faces: array<Face>;
var<storage, read> pressures: array<f32>;
var<storage, read_write> nodes: array<NodeState>;
var<storage, read> bodies: array<Body>;

// Whether a grid line that enters a body leaves it into gas. Where the body rests on another it does not, and pressure
// on one side alone would hold it down like a suction cup.
fn exitsIntoGas(start: vec3f, side: u32, body: u32) -> bool {
  var place = start;
  for (var step = 0u; step < THICKEST_BODY; step++) {
    place += directionTo(side);
    let m = indexIn(gas.window, place);
    if (m == OUTSIDE) { return false; }
    if (cells[m].isSolid == 0u && has(cells[m].cuts, side ^ 1u)) { return faces[6u * m + (side ^ 1u)].body == body; }
  }
  return false;
}

// The pressure gradient within a node's box. The drop between two nodes is split in proportion to their resistances, so
// that the grains roofing a void get the whole of the drop that they cause.
fn gradientWithin(n: u32, place: vec3f) -> vec3f {
  let own = nodes[n].resistance;
  var rise = vec3f(0.0);
  var run = vec3f(0.0);
  for (var side = 0u; side < 6u; side++) {
    if (has(cells[n].closed, side)) { continue; }
    let m = neighbourNode(place, side);
    let share = own / (own + select(nodes[m].resistance, own, m == OUTSIDE));
    rise += 2.0 * share * (pressureOf(m) - pressures[n]) * directionTo(side);
    run += NODE_GAP * abs(directionTo(side));
  }
  return rise / max(run, vec3f(NODE_GAP));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn pressBodies(@builtin(global_invocation_id) thread: vec3u) {
  let n = thread.x;
  if (n >= gas.window.count) { return; }
  let cell = cells[n];
  let place = placeIn(gas.window, n);
  let gradient = gradientWithin(n, place);
  nodes[n].gradient = gradient;
  if (cell.cuts == 0u || cell.isSolid != 0u || nodes[n].isVented != 0u) { return; }
  for (var side = 0u; side < 6u; side++) {
    let body = faces[6u * n + side].body;
    if (!has(cell.cuts, side) || proxies[body].isMeasured == 0u) { continue; }
    let isDynamic = bodies[body].inverseMass > 0.0;
    if (isDynamic && !exitsIntoGas(place, side, body)) { continue; }
    // A dynamic body gets the same area at both ends of a grid line, so that a uniform pressure gives no net force.
    let area = select(areaOf(cell, side), NODE_GAP * NODE_GAP, isDynamic);
    let offset = reachOf(cell, side) * directionTo(side);
    var contact = Contact();
    contact.body = body;
    load(
      contact,
      positionOf(place) + offset,
      frame.substepTime * area * (pressures[n] + dot(gradient, offset)) * directionTo(side),
      0.0
    );
  }
}
