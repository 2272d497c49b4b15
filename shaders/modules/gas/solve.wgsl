// Solves for the pressure at which the combined flow of gas and grains conserves volume, by red-black successive
// over-relaxation.

#include "../../simulation/collision/body.wgsl"
#include "gradient.wgsl"

// Which colour of the red-black ordering a sweep updates.
override IS_ODD: bool;

const OVERRELAXATION = 1.6;
// Every node leaks this fraction of a void's conductance, so that the pressure in a sealed space is well defined.
const LEAK = 1e-4;
// In recovery heads, at unit density. It limits the pressure at a blocked vent.
const MAX_PRESSURE = 100.0;

// A node's pressure is `own`, plus its six neighbours' pressures times the weights `back` and `forward`.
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

// The speed at which the wall on one side of a node approaches the node's grains.
fn closingSpeed(n: u32, side: u32, position: vec3f) -> f32 {
  let face = faces[6u * n + side];
  let normal = unpack4x8snorm(face.normal).xyz;
  let arm = position + reachOf(cells[n], side) * directionTo(side) - proxies[face.body].center;
  let wallVelocity = nodes[n].packed * velocityAt(proxies[face.body].extrapolatedVelocity, arm);
  return dot(wallVelocity - nodes[n].velocity, normal) * -dot(normal, directionTo(side));
}

// Grain fluxes are relative to the node's own velocity, so that boxes that do not quite match create no pressure.
fn equationOf(n: u32) -> Equation {
  let cell = cells[n];
  let node = nodes[n];
  let place = placeIn(gas.window, n);
  var weights = array<f32, 6>();
  var total = LEAK * NODE_GAP / gas.leastResistance;
  var source = (1.0 - floodingOf(node)) * cell.inflow;
  for (var side = 0u; side < 6u; side++) {
    var area = areaOf(cell, side);
    if (has(cell.cuts, side)) { source += area * closingSpeed(n, side, positionOf(place)); }
    if (has(cell.closed, side)) { continue; }
    let m = neighbourNode(place, side);
    var other = node;
    other.lastPressure = 0.0;
    if (m != OUTSIDE) {
      other = nodes[m];
      area = 0.5 * (area + areaOf(cells[m], side));
    }
    let compliance = 0.5 * (node.compliance + other.compliance);
    let weight = area / NODE_GAP * (2.0 / (node.resistance + other.resistance) + compliance);
    let closing = dot(node.velocity - other.velocity, directionTo(side));
    source += area * (0.5 * closing + compliance * (node.lastPressure - other.lastPressure) / NODE_GAP);
    weights[side] = weight;
    total += weight;
  }
  return Equation(
    vec3f(weights[0], weights[2], weights[4]) / total,
    source / total,
    vec3f(weights[1], weights[3], weights[5]) / total
  );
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

// The window's sizes are odd, so the red and black nodes are the even and odd indices.
@compute @workgroup_size(WORKGROUP_SIZE)
fn relax(@builtin(global_invocation_id) thread: vec3u) {
  let n = 2u * thread.x + u32(IS_ODD);
  if (n >= gas.window.count) { return; }
  let equation = equations[n];
  let place = placeIn(gas.window, n);
  let back = vec3f(
    pressureOf(neighbourNode(place, 0u)), pressureOf(neighbourNode(place, 2u)), pressureOf(neighbourNode(place, 4u))
  );
  let forward = vec3f(
    pressureOf(neighbourNode(place, 1u)), pressureOf(neighbourNode(place, 3u)), pressureOf(neighbourNode(place, 5u))
  );
  let pressure =
    mix(pressures[n], equation.own + dot(equation.back, back) + dot(equation.forward, forward), OVERRELAXATION);
  let most = MAX_PRESSURE * frame.recoveryHead;
  pressures[n] = select(0.0, clamp(pressure, -most, most), isFinite(vec3f(pressure)));
}
