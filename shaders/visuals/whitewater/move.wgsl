// Moves each fleck, and writes its sprite. One that hits a wall bursts.

#include "../../simulation/include/placement.wgsl"
#include "fleck.wgsl"

// Seconds over which a fleck shrinks away.
const FADE_TIME = 0.4;
// A part is found from a little over two spacings away, on either side of a step's middle.
const LONGEST_STEP = 4.0;

@group(0) @binding(4) var<storage, read> parts: array<Part>;
@group(0) @binding(5) var<storage, read> proxies: array<Proxy>;
@group(0) @binding(6) var<storage, read> geometry: array<vec4u>;
@group(0) @binding(7) var<storage, read> slabs: array<u32>;
@group(0) @binding(8) var<storage, read_write> fleckSprites: array<Sprite>;
@group(0) @binding(9) var<storage, read_write> fleckDraw: Draw;

fn hitsWall(position: vec3f, velocity: vec3f, seconds: f32) -> bool {
  let middle = position + 0.5 * seconds * velocity;
  for (var index = nextPartNear(middle, 0u); index < frame.partCount; index = nextPartNear(middle, index + 1u)) {
    let part = parts[index];
    if (part.drainAccount != 0u) { continue; }
    let view = viewOf(index, position);
    let wallVelocity = velocityAt(proxies[part.body].velocity, position - proxies[part.body].center);
    let path = unrotate(view.rotation, seconds * (velocity - wallVelocity));
    if (part.kind == MESH) {
      if (crossesMesh(part, view.point, path)) { return true; }
    } else {
      let surface = primitiveSurface(part.kind, part.halfSize, view.point);
      if (surface.distance + min(dot(path, surface.normal), 0.0) < 0.0) { return true; }
    }
  }
  return false;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn moveFlecks(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= arrayLength(&flecks.pool) || flecks.pool[thread.x].life <= 0.0) { return; }
  let fleck = &flecks.pool[thread.x];
  let steps = clamp(ceil(length(fleck.velocity) * frame.frameTime / LONGEST_STEP), 1.0, 8.0);
  var position = fleck.position;
  var hasBurst = false;
  for (var step = 0.0; step < steps && !hasBurst; step += 1.0) {
    hasBurst = hitsWall(position, fleck.velocity, frame.frameTime / steps);
    position += frame.frameTime / steps * fleck.velocity;
  }
  if (hasBurst || any(position < frame.boundsMin) || any(position > frame.boundsMax)) {
    fleck.life = 0.0;
    return;
  }
  fleck.position = position;
  let look = unpack4x8unorm(fleck.look) * vec4f(1.0, 1.0, 1.0, sqrt(saturate(fleck.life / FADE_TIME)));
  fleckSprites[atomicAdd(&fleckDraw.instances, 1u)] = Sprite(frame.spacing * position, pack4x8unorm(look));
}
