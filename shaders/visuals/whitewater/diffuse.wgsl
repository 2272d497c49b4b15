// Whitewater is flecks that ride on the liquid and do not act on it (Ihmsen et al. 2012). A fleck is spray, foam or a
// bubble by how much liquid is around it. Or it is silt: the fines that moving sand gives up to the liquid.

#include "../../simulation/include/draw.wgsl"
#include "../../simulation/include/particle.wgsl"
#include "../../simulation/include/random.wgsl"

struct DiffuseParticle {
  position: vec3f,
  // Seconds left. A fleck that has none is free.
  life: f32,
  velocity: vec3f,
  look: u32,
}

// The lowest bit of the red in its look.
const SILT = 1u;

struct DiffuseParticles {
  // New flecks take the places of the oldest.
  born: atomic<u32>,
  pool: array<DiffuseParticle>,
}

var<uniform> sorted: Sorted;
var<storage, read_write> diffuseParticles: DiffuseParticles;
