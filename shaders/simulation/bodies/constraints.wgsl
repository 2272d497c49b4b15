// Solves the joints and contacts among the proxies, by projected Gauss-Seidel on their changes of velocity (Catto 2005).
// One workgroup does it all. Pairs of one colour share no body, so its threads can solve them at once.

#include "../collision/body.wgsl"

const NONE = 0xffffffffu;
// Each substep starts from the last one's forces, so a few are enough.
const ITERATIONS = 8u;

// One scalar constraint. Its speed is the sum of the products of its bodies' velocities and these two Jacobians.
struct Row {
  first: Twist,
  second: Twist,
  // The speed at which `error` does not change.
  restSpeed: f32,
  // How far it is from being met. For a stop, whose `minForce` is zero, a positive error is a gap.
  error: f32,
  // Per second: how quickly an error is undone, unless it is a spring.
  recoveryRate: f32,
  stiffness: f32,
  damping: f32,
  minForce: f32,
  maxForce: f32,
  restitution: f32,
  // Unless this is negative, it bounds the force, as a share of that of the last row before it that is not friction.
  friction: f32,
  // Its index in the last frame, or NONE.
  lastIndex: u32,
  force: f32,
  // The change of speed that it wants in this substep, and the speed that it yields for a unit of force.
  wanted: f32,
  compliance: f32,
}

// Consecutive rows that act on the same bodies. The second may be NONE.
struct Pair {
  first: u32,
  second: u32,
  begin: u32,
  end: u32,
  color: u32,
}

var<storage, read> bodies: array<Body>;
var<storage, read_write> proxies: array<Proxy>;
var<storage, read_write> rows: array<Row>;
var<storage, read> pairs: array<Pair>;
var<storage, read_write> lastForces: array<f32>;

// What solving needs of a body. The masses include the particles that move with it.
struct Side {
  change: Twist,
  inverseInertia: mat3x3f,
  inverseMass: f32,
}

fn sideOf(b: u32) -> Side {
  if (b == NONE) { return Side(); }
  let share = 1.0 / (1.0 + proxies[b].massRatio);
  return Side(proxies[b].change, bodies[b].inverseInertia * share, bodies[b].inverseMass * share);
}

fn responseOf(side: Side, jacobian: Twist) -> Twist {
  return Twist(side.inverseMass * jacobian.linear, side.inverseInertia * jacobian.angular);
}

fn speedOf(row: Row, pair: Pair) -> f32 {
  var speed = dotTwists(row.first, proxies[pair.first].velocity) - row.restSpeed;
  if (pair.second != NONE) { speed += dotTwists(row.second, proxies[pair.second].velocity); }
  return speed;
}

// The CPU gives each error for the engine's poses. This adds what the proxies' offsets make of it.
fn placeRows(pair: Pair) {
  for (var r = pair.begin; r < pair.end; r++) {
    rows[r].force = 0.0;
    if (rows[r].lastIndex != NONE) { rows[r].force = lastForces[rows[r].lastIndex]; }
    rows[r].error += dotTwists(rows[r].first, proxies[pair.first].offset);
    if (pair.second != NONE) { rows[r].error += dotTwists(rows[r].second, proxies[pair.second].offset); }
  }
}

fn aimRow(r: u32, pair: Pair) {
  let row = rows[r];
  let speed = speedOf(row, pair);
  let softness = row.damping + frame.substepTime * row.stiffness;
  var goal = -min(row.recoveryRate, 1.0 / frame.substepTime) * row.error;
  if (softness > 0.0) { goal = -row.error * row.stiffness / softness; }
  if (row.minForce == 0.0) {
    if (row.error > 0.0) { goal = -row.error / frame.substepTime; }
    if (speed < goal && row.restitution > 0.0 && row.force == 0.0) { goal = max(goal, -row.restitution * speed); }
  }
  rows[r].wanted = goal - speed;
  rows[r].compliance = select(0.0, 1.0 / softness, softness > 0.0);
}

// The first iteration only applies the forces that the rows already have.
fn solvePair(pair: Pair, isFirst: bool) {
  var a = sideOf(pair.first);
  var b = sideOf(pair.second);
  var pressing = 0.0;
  for (var r = pair.begin; r < pair.end; r++) {
    if (isFirst) { aimRow(r, pair); }
    let row = rows[r];
    let first = responseOf(a, row.first);
    let second = responseOf(b, row.second);
    var added = row.force;
    if (!isFirst) {
      let mobility = frame.substepTime * (dotTwists(row.first, first) + dotTwists(row.second, second)) + row.compliance;
      let missing =
        row.wanted - dotTwists(row.first, a.change) - dotTwists(row.second, b.change) - row.compliance * row.force;
      let bounds = select(vec2f(row.minForce, row.maxForce), vec2f(-pressing, pressing) * row.friction, row.friction >= 0.0);
      let force = clamp(row.force + select(0.0, missing / mobility, mobility > 0.0), bounds.x, bounds.y);
      if (row.friction < 0.0) { pressing = force; }
      rows[r].force = force;
      added = force - row.force;
    }
    a.change = plus(a.change, first, added * frame.substepTime);
    b.change = plus(b.change, second, added * frame.substepTime);
  }
  proxies[pair.first].change = a.change;
  if (pair.second == NONE) { return; }
  proxies[pair.second].change = b.change;
  let engagement = max(proxies[pair.first].engagement, proxies[pair.second].engagement);
  proxies[pair.first].engagement = engagement;
  proxies[pair.second].engagement = engagement;
}

// Every thread of the workgroup must call this.
fn solveConstraints(thread: u32) {
  for (var turn = 0u; turn < (ITERATIONS + 1u) * frame.colorCount; turn++) {
    for (var p = thread; p < frame.pairCount; p += WORKGROUP_SIZE) {
      if (pairs[p].color == turn % frame.colorCount) { solvePair(pairs[p], turn < frame.colorCount); }
    }
    storageBarrier();
  }
}

// Brings the errors up to the end of the substep, and keeps the forces for the next frame.
fn advanceRows(thread: u32) {
  for (var p = thread; p < frame.pairCount; p += WORKGROUP_SIZE) {
    let pair = pairs[p];
    for (var r = pair.begin; r < pair.end; r++) {
      rows[r].error += frame.substepTime * speedOf(rows[r], pair);
      lastForces[r] = rows[r].force;
    }
  }
}
