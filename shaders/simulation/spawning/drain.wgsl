// Removes the particles that are in a drain.

#include "../include/ledger.wgsl"
#include "../include/particle.wgsl"
#include "../include/placement.wgsl"

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(5) var<storage, read> parts: array<Part>;
@group(0) @binding(6) var<storage, read> proxies: array<Proxy>;
@group(0) @binding(7) var<storage, read> geometry: array<vec4u>;
@group(0) @binding(8) var<storage, read> slabs: array<u32>;
@group(0) @binding(9) var<storage, read_write> ledger: Ledger;

fn isInDrain(part: Part, point: vec3f) -> bool {
  if (part.kind == MESH) { return isInsideMesh(part, point); }
  return primitiveSurface(part.kind, part.halfSize, inverse(part.stretch) * point).distance < 0.0;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn drainParticles(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= tally.count || (particles[i].flags & DEAD) != 0u || frame.isSurvey != 0u) { return; }
  let position = points[i].position;
  for (var index = nextPartNear(position, 0u); index < frame.partCount; index = nextPartNear(position, index + 1u)) {
    let account = parts[index].drainAccount;
    if (account == 0u || !isInDrain(parts[index], viewOf(index, position).point)) { continue; }
    enter(account, particles[i].material, DRAINED);
    enter(WORLD_ACCOUNT, particles[i].material, DRAINED);
    particles[i].flags |= DEAD;
    return;
  }
}
