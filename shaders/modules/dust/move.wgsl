// Moves each mote with the air. One that reaches a wall or the material has settled.

#include "../../simulation/collision/flight.wgsl"
#include "../../simulation/neighbours/rows.wgsl"
#include "mote.wgsl"

// A mote settles on any particle whose centre is within SETTLING_GAP. It must first be SETTLING_AGE seconds old, so
// that it can leave the particle that emitted it.
const SETTLING_GAP = 0.6;
const SETTLING_AGE = 0.5;

var<uniform> sorted: Sorted;
var<storage, read_write> motes: array<Mote>;
var<storage, read> points: array<Point>;

fn touchesMaterial(position: vec3f) -> bool {
  for (var rowIndex = 0u; rowIndex < ROWS && sorted.count > 0u; rowIndex++) {
    let row = rowAlong(rowCoordsOf(position, rowIndex), position.x, 1.0, sorted.count);
    for (var candidate = row.begin; candidate < row.end; candidate++) {
      if (distance(points[wrapped(candidate, sorted.count)].position, position) < SETTLING_GAP) { return true; }
    }
  }
  return false;
}

// Eddies are an Ornstein-Uhlenbeck process, and drag follows Stokes's law. Both are integrated exactly, so any frame
// time is stable.
@compute @workgroup_size(WORKGROUP_SIZE)
fn moveMotes(@builtin(global_invocation_id) thread: vec3u) {
  var mote = motes[thread.x];
  if (mote.life <= 0.0) { return; }
  let effect = fieldsAt(mote.position, mote.velocity);
  let memory = exp(-frame.frameTime / dustSettings.eddyTime);
  mote.eddy = memory * mote.eddy + sqrt(1.0 - memory * memory) * randomEddy(thread.x + MAX_MOTES, effect.airVelocity);

  let responseTime = dustSettings.response * mote.density;
  let terminal = effect.airVelocity + mote.eddy + responseTime * (frame.gravity + effect.acceleration);
  let decay = exp(-frame.frameTime / responseTime);
  let mean = terminal + (mote.velocity - terminal) * (1.0 - decay) * responseTime / frame.frameTime;
  let hasSettled =
    isStopped(mote.position, mean) || (mote.life < MOTE_LIFE - SETTLING_AGE && touchesMaterial(mote.position));
  mote.position += frame.frameTime * mean;
  mote.velocity = mix(terminal, mote.velocity, decay);
  mote.life =
    select(max(mote.life - frame.frameTime, 0.0), 0.0, hasSettled || !isFinite(mote.position + mote.velocity));
  motes[thread.x] = mote;
}
