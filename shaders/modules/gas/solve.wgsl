// Finds the pressure at which gas and grains together neither gather nor part, by successive over-relaxation.

#include "../../simulation/collision/body.wgsl"
#include "gradient.wgsl"

// Which of the two halves of a chequerboard a sweep is for.
override IS_ODD: bool;

const OVERRELAXATION = 1.6;
// Every node leaks this share of what a void would pass, so that a sealed space has a pressure.
const LEAK = 1e-4;
// In recovery heads, under a unit of mass. A vent that is blocked goes no higher.
const MAX_PRESSURE = 100.0;

// A node's pressure is `own`, plus its neighbours' by these weights.
struct Equation {
  back: vec3f,
  own: f32,
  forward: vec3f,
}

var<storage, read> proxies: array<Proxy>;
var<storage, read> cells: array<Cell>;
var<storage, read> faces: array<Face>;
var<storage, read> nodes: array<NodeState>;
var<storage, read_write> equations: array<Equation>;
var<storage, read_write> pressures: array<f32>;

// How fast a wall closes in on a node's grains, through one side.
fn closingSpeed(n: u32, side: u32, position: vec3f) -> f32 {
  let face = faces[6u * n + side];
  let normal = unpack4x8snorm(face.normal).xyz;
  let arm = position + reachOf(cells[n], side) * wayTo(side) - proxies[face.body].center;
  let wallVelocity = nodes[n].packed * velocityAt(proxies[face.body].extrapolatedVelocity, arm);
  return dot(wallVelocity - nodes[n].velocity, normal) * -dot(normal, wayTo(side));
}

// Flows of grains are taken relative to the node's own, so that boxes which do not quite fit make no pressure.
fn equationOf(n: u32) -> Equation {
  let cell = cells[n];
  let node = nodes[n];
  let place = placeIn(gas.window, n);
  var weights = array<f32, 6>();
  var total = LEAK * NODE_GAP / gas.leastResistance;
  var gain = (1.0 - floodingOf(node)) * cell.inflow;
  for (var side = 0u; side < 6u; side++) {
    var area = areaOf(cell, side);
    if (has(cell.cuts, side)) { gain += area * closingSpeed(n, side, positionOf(place)); }
    if (has(cell.closed, side)) { continue; }
    let m = beside(place, side);
    var other = node;
    other.lastPressure = 0.0;
    if (m != OUTSIDE) {
      other = nodes[m];
      area = 0.5 * (area + areaOf(cells[m], side));
    }
    let compliance = 0.5 * (node.compliance + other.compliance);
    let weight = area / NODE_GAP * (2.0 / (node.resistance + other.resistance) + compliance);
    gain += area * (0.5 * dot(node.velocity - other.velocity, wayTo(side)) + compliance * (node.lastPressure - other.lastPressure) / NODE_GAP);
    weights[side] = weight;
    total += weight;
  }
  return Equation(vec3f(weights[0], weights[2], weights[4]) / total, gain / total, vec3f(weights[1], weights[3], weights[5]) / total);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn writeEquations(@builtin(global_invocation_id) thread: vec3u) {
  let n = thread.x;
  if (n >= gas.window.count) { return; }
  equations[n] = Equation();
  if (cells[n].closed == 63u) {
    equations[n].own = pressures[n];
  } else if (nodes[n].isVented != 0u) {
    pressures[n] = 0.0;
  } else {
    equations[n] = equationOf(n);
  }
}

// The window's sizes are odd, so the chequerboard is every other index.
@compute @workgroup_size(WORKGROUP_SIZE)
fn relax(@builtin(global_invocation_id) thread: vec3u) {
  let n = 2u * thread.x + u32(IS_ODD);
  if (n >= gas.window.count) { return; }
  let equation = equations[n];
  let place = placeIn(gas.window, n);
  let back = vec3f(pressureOf(beside(place, 0u)), pressureOf(beside(place, 2u)), pressureOf(beside(place, 4u)));
  let forward = vec3f(pressureOf(beside(place, 1u)), pressureOf(beside(place, 3u)), pressureOf(beside(place, 5u)));
  let pressure = mix(pressures[n], equation.own + dot(equation.back, back) + dot(equation.forward, forward), OVERRELAXATION);
  let most = MAX_PRESSURE * frame.recoveryHead;
  pressures[n] = select(0.0, clamp(pressure, -most, most), isFinite(vec3f(pressure)));
}
