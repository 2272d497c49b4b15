// The gas is a single pressure field, on a grid over the material. docs/air.md has the model.
//
// Each node has a control volume, its box, which reaches half way to each neighbour, or all the way to a wall that
// comes between them. So a bed has its true size, wherever its walls fall among the nodes.

#include "../../simulation/include/particle.wgsl"
#include "vent.wgsl"

const NODE_GAP = 2.0;
// Offsets the grid, since scenes have their walls at round coordinates and a node should not lie in one.
const NODE_OFFSET = 0.94;
// The least fill by which the pressure's force on a node is divided, when it is shared among the grains.
const LEAST_FILL = 0.2;
const OUTSIDE = 0xffffffffu;

// The part of the grid that is solved. Beyond it is open air.
struct Window {
  // Its first node, and its number of nodes, along each axis.
  origin: vec3f,
  count: u32,
  size: vec3f,
}

struct Gas {
  window: Window,
  // The last frame's window.
  last: Window,
  viscosity: f32,
  density: f32,
  // The resistance of a void. It should be zero, but the solver would then converge too slowly.
  leastResistance: f32,
  // The speed at which a bubble rises through a liquid.
  riseSpeed: f32,
  // The side of a node that faces most nearly up.
  skySide: u32,
  ventCount: u32,
  // The bubbles that are born in this frame.
  firstBubble: u32,
  bubbleCount: u32,
  // Frames so far.
  tick: u32,
  // The vent whose pressure is asked for.
  gauged: u32,
}

// A node's geometry and inflow, from the walls and vents. It is rebuilt each frame, or more often near fast walls.
struct Cell {
  // How far its box reaches along each axis: `back` in the negative direction, and `forward` in the positive.
  back: vec3f,
  // A bit for each side that a wall cuts. Side 2k is back along axis k, and side 2k + 1 is forward.
  cuts: u32,
  forward: vec3f,
  // A bit for each side that no gas crosses: those in `cuts`, and those where the neighbour is solid or cut.
  closed: u32,
  inflow: f32,
  isSolid: u32,
  // Whether a wall cuts it obliquely, so that its true volume is less than its box's.
  isAskew: u32,
}

// The wall that cuts one side of a node: its body, and its packed normal.
struct Face {
  body: u32,
  normal: u32,
}

// The state of the material at a node. It is gathered in each substep.
struct NodeState {
  // The granular material's mean velocity, times `packed`.
  velocity: vec3f,
  // The fraction of the box that granular material fills, pores included.
  fill: f32,
  liquidVelocity: vec3f,
  liquidFill: f32,
  gradient: vec3f,
  // The pressure gradient that drives a unit of flow through the grains.
  resistance: f32,
  // The flux of grains that one more unit of pressure gradient would cause in a substep.
  compliance: f32,
  lastPressure: f32,
  // Whether it is held at atmospheric pressure.
  isVented: u32,
  // From 0 for a void to 1 for a packed bed.
  packed: f32,
}

var<uniform> gas: Gas;

fn placeIn(window: Window, n: u32) -> vec3f {
  let size = vec3u(window.size);
  return window.origin + vec3f(vec3u(n % size.x, n / size.x % size.y, n / (size.x * size.y)));
}

fn indexIn(window: Window, place: vec3f) -> u32 {
  let at = place - window.origin;
  if (any(at < vec3f(0.0)) || any(at >= window.size)) { return OUTSIDE; }
  return u32(at.x) + u32(window.size.x) * (u32(at.y) + u32(window.size.y) * u32(at.z));
}

fn positionOf(place: vec3f) -> vec3f {
  return NODE_GAP * place + NODE_OFFSET;
}

// One of the eight nodes around a position.
fn cornerAround(position: vec3f, corner: u32) -> vec3f {
  return floor((position - NODE_OFFSET) / NODE_GAP) + vec3f((vec3u(corner) >> vec3u(0u, 1u, 2u)) & vec3u(1u));
}

fn directionTo(side: u32) -> vec3f {
  return vec3f(vec3u(side / 2u) == vec3u(0u, 1u, 2u)) * (2.0 * f32(side % 2u) - 1.0);
}

fn neighbourNode(place: vec3f, side: u32) -> u32 {
  return indexIn(gas.window, place + directionTo(side));
}

fn has(sides: u32, side: u32) -> bool {
  return (sides & (1u << side)) != 0u;
}

fn reachOf(cell: Cell, side: u32) -> f32 {
  return select(cell.back, cell.forward, side % 2u == 1u)[side / 2u];
}

fn volumeOf(cell: Cell) -> f32 {
  let size = cell.back + cell.forward;
  return size.x * size.y * size.z;
}

fn areaOf(cell: Cell, side: u32) -> f32 {
  return volumeOf(cell) / (cell.back + cell.forward)[side / 2u];
}

// Along each axis, whether a wall cuts the side that faces forward, or else the one that faces back.
fn cutsToward(cell: Cell, isForward: vec3<bool>) -> vec3<bool> {
  return ((vec3u(cell.cuts) >> (vec3u(0u, 2u, 4u) + vec3u(isForward))) & vec3u(1u)) != vec3u(0u);
}

// A node's interpolation weight at an offset from it: linear towards a neighbour, and constant up to a wall.
fn shareAt(cell: Cell, offset: vec3f) -> f32 {
  let isForward = offset > vec3f(0.0);
  let even = vec3f(abs(offset) < select(cell.back, cell.forward, isForward));
  let shares = select(saturate(1.0 - abs(offset) / NODE_GAP), even, cutsToward(cell, isForward));
  return shares.x * shares.y * shares.z * f32(cell.isSolid == 0u);
}

// From 0 for a node without liquid to 1 for a flooded one, whose gas all leaves as bubbles.
fn floodingOf(node: NodeState) -> f32 {
  return smoothstep(0.1, 0.3, node.liquidFill);
}
