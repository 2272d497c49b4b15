// Moves each diffuse particle, and writes its sprite. One that hits a wall is removed.

#include "../../simulation/collision/flight.wgsl"
#include "diffuse.wgsl"

// Seconds over which a diffuse particle shrinks away at the end of its life.
const FADE_TIME = 0.4;

var<storage, read_write> diffuseSprites: array<Sprite>;
var<storage, read_write> diffuseDraw: Draw;

@compute @workgroup_size(WORKGROUP_SIZE)
fn moveDiffuse(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= arrayLength(&diffuseParticles.pool) || diffuseParticles.pool[thread.x].life <= 0.0) { return; }
  let diffuse = diffuseParticles.pool[thread.x];
  if (isStopped(diffuse.position, diffuse.velocity)) {
    diffuseParticles.pool[thread.x].life = 0.0;
    return;
  }
  let position = diffuse.position + frame.frameTime * diffuse.velocity;
  diffuseParticles.pool[thread.x].position = position;
  let look = unpack4x8unorm(diffuse.look) * vec4f(1.0, 1.0, 1.0, sqrt(saturate(diffuse.life / FADE_TIME)));
  diffuseSprites[atomicAdd(&diffuseDraw.instances, 1u)] = Sprite(frame.spacing * position, pack4x8unorm(look));
}
