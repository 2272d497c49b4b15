// Gathers the particles onto the grid: each node's fill, velocity and resistance to the gas.

#include "../../simulation/neighbours/rows.wgsl"
#include "gradient.wgsl"

// A node at least this full counts as a packed bed. Ergun's law is so steep that noise in the fill above this would
// open channels.
const PACKED_FILL = 0.9;
// The fill of a node by a wall may be underestimated. There, the node also counts as packed as its particles' mean
// compression rises through this range.
const BURIED_COMPRESSION = vec2f(-0.12, -0.05);
// A node is open to the atmosphere if its fill, and that of every node above it, is below this.
const EMPTY_FILL = 0.12;
// The grains' compliance is overestimated by this factor, which damps their response to the pressure.
const COMPLIANCE_FACTOR = 2.0;

var<uniform> sorted: Sorted;
var<storage, read> particles: array<Particle>;
var<storage, read> points: array<Point>;
var<storage, read> cells: array<Cell>;
var<storage, read> pressures: array<f32>;
var<storage, read_write> nodes: array<NodeState>;

// Sums over particles, weighted by `shareAt`.
struct ParticleSums {
  // The weighted velocity in xyz, and the weight in w.
  grains: vec4f,
  liquid: vec4f,
  // Of the grains: mass, packing, fineness and compression.
  properties: vec4f,
}

fn particlesAround(position: vec3f, cell: Cell) -> ParticleSums {
  var sums = ParticleSums();
  for (var rowIndex = 0u; rowIndex < ROWS; rowIndex++) {
    let row = rowAround(position, rowIndex, sorted.count);
    for (var candidate = row.begin; candidate < row.end; candidate++) {
      let j = wrapped(candidate, sorted.count);
      let offset = points[j].position - position;
      if (any(abs(offset) >= vec3f(NODE_GAP))) { continue; }
      let share = shareAt(cell, offset);
      let motion = share * vec4f(points[j].velocity, 1.0);
      if (!isGranular(points[j])) {
        sums.liquid += motion;
        continue;
      }
      let material = materials[particles[j].material];
      sums.grains += motion;
      sums.properties += share * vec4f(material.mass, material.packing, material.fineness, particles[j].compression);
    }
  }
  return sums;
}

// Ergun's law (1952) is gradient = a·q + b·q², for a superficial velocity q. This solves it for gradient / q.
fn ergunResistance(solid: f32, fineness: f32, gradient: f32) -> f32 {
  let porosity = 1.0 - solid;
  let crowding = solid * fineness / (porosity * porosity * porosity);
  let viscous = 150.0 * gas.viscosity * solid * fineness * crowding;
  let inertial = 1.75 * gas.density * crowding;
  return 0.5 * (viscous + sqrt(viscous * viscous + 4.0 * inertial * gradient));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn gatherNodes(@builtin(global_invocation_id) thread: vec3u) {
  let n = thread.x;
  if (n >= gas.window.count) { return; }
  let cell = cells[n];
  let place = placeIn(gas.window, n);
  var node = NodeState();
  node.lastPressure = pressures[n];
  node.resistance = gas.leastResistance;
  var sums = ParticleSums();
  if (cell.isSolid == 0u && sorted.count > 0u) { sums = particlesAround(positionOf(place), cell); }
  let volume = volumeOf(cell);
  node.liquidFill = sums.liquid.w / volume;
  node.liquidVelocity = sums.liquid.xyz / max(sums.liquid.w, 1e-6);
  node.isVented = u32(floodingOf(node) == 1.0);
  if (sums.grains.w > 1e-6) {
    let properties = sums.properties / sums.grains.w;
    let buried = f32(cell.cuts != 0u) * smoothstep(BURIED_COMPRESSION.x, BURIED_COMPRESSION.y, properties.w) *
      saturate(4.0 * sums.grains.w / volume);
    // The force on the grains is divided by the fill, so overestimating it would lose part of the pressure's force.
    node.fill = max(sums.grains.w / volume, f32(cell.isAskew) * buried);
    let packed = min(max(node.fill, buried) / PACKED_FILL, 1.0);
    node.packed = packed;
    node.velocity = packed * sums.grains.xyz / sums.grains.w;
    node.resistance =
      max(ergunResistance(packed * properties.y, properties.z, length(gradientOf(n, place))), gas.leastResistance);
    node.compliance = COMPLIANCE_FACTOR * frame.substepTime * packed / (properties.x * max(node.fill, LEAST_FILL));
  }
  nodes[n] = node;
}

// Marks the nodes that are open to the atmosphere. One thread descends each column, from the top of the window.
@compute @workgroup_size(WORKGROUP_SIZE)
fn findSky(@builtin(global_invocation_id) thread: vec3u) {
  var n = thread.x;
  if (n >= gas.window.count) { return; }
  var place = placeIn(gas.window, n);
  if (neighbourNode(place, gas.skySide) != OUTSIDE) { return; }
  while (n != OUTSIDE && nodes[n].fill < EMPTY_FILL && !has(cells[n].closed, gas.skySide)) {
    nodes[n].isVented = 1u;
    place -= directionTo(gas.skySide);
    n = indexIn(gas.window, place);
  }
}
