// Writes a sprite for each mote.

#include "../../simulation/include/draw.wgsl"
#include "mote.wgsl"

// A puff's width grows as this power of its age. It fades as it widens.
const SPREADING = 0.35;

var<storage, read> motes: array<Mote>;
var<storage, read_write> dustSprites: array<Sprite>;
var<storage, read_write> dustDraw: Draw;

@compute @workgroup_size(WORKGROUP_SIZE)
fn drawMotes(@builtin(global_invocation_id) thread: vec3u) {
  let mote = motes[thread.x];
  if (mote.life <= 0.0 || thread.x % dustSettings.stride != 0u) { return; }
  let width = pow(max(1.0 - mote.life / MOTE_LIFE, 1e-4), SPREADING);
  dustSprites[atomicAdd(&dustDraw.instances, 1u)] =
    Sprite(frame.spacing * mote.position, u32(mote.color) | (u32(255.0 * width) << 24u));
}
