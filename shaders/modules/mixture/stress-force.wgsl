// Applies each phase's stress. A liquid keeps only its own volume fraction of the force. The rest goes to the grains,
// as buoyancy.

#include "../../simulation/neighbours/active-list.wgsl"
#include "../../simulation/solver/stress-force.wgsl"
#include "../../simulation/solver/wall-force.wgsl"
#include "two-phase.wgsl"

var<storage, read> stresses: array<Stress>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn pushPhases(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (!isAwake(i)) { return; }
  let material = materials[particles[i].material];
  let stress = stresses[i];
  let push = frame.substepTime * (forceFromNeighbours(i, stress) + forceFromWalls(i, tensorOf(stress)));
  let kept = select(1.0 - pores[i].solid, 1.0, material.isGranular != 0u);
  let velocity = withExternalForces(i, material.mass) + push * (kept / material.mass);
  // Partners read these values, so they must be finite.
  let isValid = isFinite(velocity);
  pores[i].push = select(vec3f(0.0), push, isValid);
  pores[i].velocity = select(vec3f(0.0), velocity, isValid);
  if (!isValid) { particles[i].flags |= DEAD; }
}
