// Liquid and granular material share space. A particle's neighbours are of its own phase, and those of the other are
// its partners. docs/mixtures.md has the model.

#include "../../simulation/include/particle.wgsl"

// The state of the mixture at a liquid particle, recomputed in each substep. A granular particle uses only the fields
// marked "granular".
struct Pore {
  // The mixture's volume-averaged velocity, less the particle's. Incompressibility applies to the mixture's velocity.
  drift: vec3f,
  // The smoothing-length scale: the spacing of liquid particles here, over that in open liquid. Granular: 1.
  smoothingScale: f32,
  position: vec3f,
  // A partner's share of the solid fraction is this times its packing times the kernel. The shares add up to `solid`.
  weight: f32,
  // After gravity and stress, and before drag. Granular too.
  velocity: vec3f,
  // The drag impulse per unit of share, of slip velocity and of a partner's fineness.
  drag: f32,
  // The impulse of the liquid's stress, of which each partner takes its share.
  push: vec3f,
  // The speed at which unresolved eddies carry each partner towards the particle.
  lift: f32,
  // The grains' velocity at the start of the substep: the partners' mean, weighted by their drag. Granular too.
  grainVelocity: vec3f,
  // Granular too.
  partnerCount: u32,
  // The mean direction from the partners to the particle, with the same weights.
  away: vec3f,
  solid: f32,
  // The shares times the partners' fineness, summed.
  fineness: f32,
  // The effective inertia of the mixture, relative to that of the particle alone. Granular: 1.
  inertia: f32,
}
