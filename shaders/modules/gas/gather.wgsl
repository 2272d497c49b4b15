// Tells each node of the particles around it, and of how they resist the gas.

#include "../../simulation/neighbours/rows.wgsl"
#include "gradient.wgsl"

// A node that is this full is a packed bed. Ergun's law is so steep that it would make channels of the noise above it.
const PACKED_FILL = 0.9;
// A node by a wall may seem less full than it is. Its particles then tell by their density.
const BURIED_COMPRESSION = vec2f(-0.12, -0.05);
// A node is open air if it is emptier than this, and so are all above it.
const EMPTY_FILL = 0.12;
// The grains' answer to the pressure is overrated by this much, which damps it.
const COMPLIANCE_FACTOR = 2.0;

var<uniform> sorted: Sorted;
var<storage, read> particles: array<Particle>;
var<storage, read> points: array<Point>;
var<storage, read> cells: array<Cell>;
var<storage, read> pressures: array<f32>;
var<storage, read_write> nodes: array<NodeState>;

// Sums by the particles' shares.
struct ParticleSums {
  // Velocity, and 1.
  grains: vec4f,
  liquid: vec4f,
  // Of the grains: mass, packing, fineness and compression.
  traits: vec4f,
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
      sums.traits += share * vec4f(material.mass, material.packing, material.fineness, particles[j].compression);
    }
  }
  return sums;
}

// Ergun's law (1952) is gradient = a·q + b·q². This is the gradient over the flow q that it drives.
fn ergunResistance(solid: f32, fineness: f32, gradient: f32) -> f32 {
  let open = 1.0 - solid;
  let crowding = solid * fineness / (open * open * open);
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
    let traits = sums.traits / sums.grains.w;
    let buried = f32(cell.cuts != 0u) * smoothstep(BURIED_COMPRESSION.x, BURIED_COMPRESSION.y, traits.w) * saturate(4.0 * sums.grains.w / volume);
    // Any more than its true fill would keep some of the pressure's force from the grains.
    node.fill = max(sums.grains.w / volume, f32(cell.isAskew) * buried);
    let packed = min(max(node.fill, buried) / PACKED_FILL, 1.0);
    node.packed = packed;
    node.velocity = packed * sums.grains.xyz / sums.grains.w;
    node.resistance = max(ergunResistance(packed * traits.y, traits.z, length(gradientOf(n, place))), gas.leastResistance);
    node.compliance = COMPLIANCE_FACTOR * frame.substepTime * packed / (traits.x * max(node.fill, LEAST_FILL));
  }
  nodes[n] = node;
}

// A thread goes down each column, from the top of the window.
@compute @workgroup_size(WORKGROUP_SIZE)
fn findSky(@builtin(global_invocation_id) thread: vec3u) {
  var n = thread.x;
  if (n >= gas.window.count) { return; }
  var place = placeIn(gas.window, n);
  if (beside(place, gas.skySide) != OUTSIDE) { return; }
  while (n != OUTSIDE && nodes[n].fill < EMPTY_FILL && !has(cells[n].closed, gas.skySide)) {
    nodes[n].isVented = 1u;
    place -= wayTo(gas.skySide);
    n = indexIn(gas.window, place);
  }
}
