// Moves each fleck, and writes its sprite. One that hits a wall bursts.

#include "../../simulation/collision/flight.wgsl"
#include "diffuse.wgsl"

// Seconds over which a fleck shrinks away.
const FADE_TIME = 0.4;

@group(0) @binding(8) var<storage, read_write> diffuseSprites: array<Sprite>;
@group(0) @binding(9) var<storage, read_write> diffuseDraw: Draw;

@compute @workgroup_size(WORKGROUP_SIZE)
fn moveDiffuse(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= arrayLength(&diffuseParticles.pool) || diffuseParticles.pool[thread.x].life <= 0.0) { return; }
  let diffuse = &diffuseParticles.pool[thread.x];
  if (isStopped(diffuse.position, diffuse.velocity)) {
    diffuse.life = 0.0;
    return;
  }
  diffuse.position += frame.frameTime * diffuse.velocity;
  let look = unpack4x8unorm(diffuse.look) * vec4f(1.0, 1.0, 1.0, sqrt(saturate(diffuse.life / FADE_TIME)));
  diffuseSprites[atomicAdd(&diffuseDraw.instances, 1u)] = Sprite(frame.spacing * diffuse.position, pack4x8unorm(look));
}
