// Passes drag and buoyancy between the phases, and moves both. What a liquid particle gives up is the sum of what its
// partners take. `neighbours` is bound to the lists of partners, and there is no binding left for a roster.

#include "../../simulation/neighbours/neighbours.wgsl"
#include "../../simulation/solver/integrate.wgsl"
#include "two-phase.wgsl"

@group(0) @binding(5) var<storage, read> neighbours: array<u32>;

fn impulseOnGrains(i: u32) -> vec3f {
  let grains = materials[particles[i].material];
  let position = points[i].position;
  let velocity = pores[i].grainVelocity;
  var impulse = vec3f(0.0);
  for (var entry = 0u; entry < pores[i].partnerCount; entry++) {
    let pore = &pores[neighbourOf(i, entry)];
    let offset = pore.position - position;
    let slip = pore.velocity - velocity + pore.lift * direction(offset);
    impulse += pore.weight * kernel(length(offset)) * (pore.push + pore.drag * grains.fineness * slip);
  }
  return grains.packing * impulse;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn movePhases(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (!isAwake(i)) { return; }
  var impulse: vec3f;
  var wallForce = forceFromWalls(i, tensorOf(stresses[i]));
  if (isGranular(points[i])) {
    impulse = impulseOnGrains(i);
  } else {
    impulse = pores[i].drag * pores[i].fineness * (pores[i].grainVelocity - pores[i].lift * pores[i].away - pores[i].velocity);
    wallForce *= 1.0 - pores[i].solid;
  }
  integrate(i, pores[i].velocity + (impulse - frame.substepTime * wallForce) / points[i].mass, wallForce);
}
