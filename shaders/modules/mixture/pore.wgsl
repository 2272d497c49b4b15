// Liquid and granular material share space. A particle's neighbours are of its own phase, and those of the other are
// its partners. docs/mixtures.md has the model.

#include "../../simulation/include/particle.wgsl"

// What a liquid particle knows of the pores that it is in. It lasts a substep. A granular one uses only the fields
// that say so.
struct Pore {
  // The mixture's velocity by volume, less the particle's. It is the mixture that cannot be compressed.
  drift: vec3f,
  // How much further apart liquid particles are here than in the open. Granular: 1.
  smoothingScale: f32,
  position: vec3f,
  // A partner's share of the place is this times its packing and the kernel. The shares add up to `solid`.
  weight: f32,
  // After gravity and stress, and before drag. Granular too.
  velocity: vec3f,
  // The impulse of drag, for a unit each of share, slip and a partner's fineness.
  drag: f32,
  // The impulse of the liquid's stress, of which each partner takes its share.
  push: vec3f,
  // The speed at which eddies carry each partner towards the particle.
  lift: f32,
  // The velocity of the grains here as the substep began: the partners' mean, weighted by their drag. Granular too.
  grainVelocity: vec3f,
  // Granular too.
  partnerCount: u32,
  // The same mean of the directions from them to the particle.
  away: vec3f,
  solid: f32,
  // The shares times the partners' fineness, summed.
  fineness: f32,
  // How much harder the mixture is to accelerate than the particle alone. Granular: 1.
  inertia: f32,
}
