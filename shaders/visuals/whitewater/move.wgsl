// Moves each fleck, and writes its sprite. One that hits a wall bursts.

#include "../../simulation/include/flight.wgsl"
#include "fleck.wgsl"

// Seconds over which a fleck shrinks away.
const FADE_TIME = 0.4;

@group(0) @binding(8) var<storage, read_write> fleckSprites: array<Sprite>;
@group(0) @binding(9) var<storage, read_write> fleckDraw: Draw;

@compute @workgroup_size(WORKGROUP_SIZE)
fn moveFlecks(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= arrayLength(&flecks.pool) || flecks.pool[thread.x].life <= 0.0) { return; }
  let fleck = &flecks.pool[thread.x];
  if (isStopped(fleck.position, fleck.velocity)) {
    fleck.life = 0.0;
    return;
  }
  fleck.position += frame.frameTime * fleck.velocity;
  let look = unpack4x8unorm(fleck.look) * vec4f(1.0, 1.0, 1.0, sqrt(saturate(fleck.life / FADE_TIME)));
  fleckSprites[atomicAdd(&fleckDraw.instances, 1u)] = Sprite(frame.spacing * fleck.position, pack4x8unorm(look));
}
