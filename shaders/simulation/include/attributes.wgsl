// Getters for the particle attributes whose storage is shared between kinds of material. Only this file and
// attributes-write.wgsl touch `Particle.kindData` and `Particle.otherPhase`.
//
// | kind         | kindData.xyz          | kindData.w     | otherPhase     |
// | granular     | last frame's velocity | tumble angle   | wetness        |
// | thin liquid  | film thickness, in x  | froth          | solid fraction |
// | thick liquid | explicit change       | log stiffening | solid fraction |

#include "particle.wgsl"

var<storage, read> particles: array<Particle>;

// A granular particle's velocity at the end of the last frame.
fn lastFrameVelocityOf(i: u32) -> vec3f {
  return unpackHalves(particles[i].kindData).xyz;
}

// In radians: how far the grain meshes of a granular particle have turned.
fn tumbleAngleOf(i: u32) -> f32 {
  return unpackHalves(particles[i].kindData).w;
}

// How much air a thin liquid has trapped lately, from 0 to 1.
fn frothOf(i: u32) -> f32 {
  return unpackHalves(particles[i].kindData).w;
}

// The thickness of the film that a particle of thin liquid is part of, or 1 if it is in none. See film.wgsl.
fn filmThicknessOf(i: u32) -> f32 {
  return unpackHalves(particles[i].kindData).x;
}

// What the explicit forces of the stress pass added to a thick liquid's velocity in this substep.
fn explicitChangeOf(i: u32) -> vec3f {
  return unpackHalves(particles[i].kindData).xyz;
}

// The logarithm of the factor by which temperature has raised a thick liquid's viscosity.
fn logStiffeningOf(i: u32) -> f32 {
  return unpackHalves(particles[i].kindData).w;
}

// The fraction of a granular particle's pore space that liquid fills.
fn wetnessOf(i: u32) -> f32 {
  return particles[i].otherPhase;
}

// The volume fraction of grains at a liquid particle.
fn solidFractionOf(i: u32) -> f32 {
  return particles[i].otherPhase;
}
