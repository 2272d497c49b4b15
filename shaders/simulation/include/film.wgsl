// A film is liquid that lies on a wall and is thinner than a particle. A particle of it stands for a patch whose area
// is its volume over the film's thickness. docs/solver.md has the model, under "Films".

#include "frame.wgsl"

// 1 − cos θ for a contact angle θ of 70°, which is typical of water on a painted or plastic surface.
const DEWETTING = 0.66;
// The range of a puddle's depth, in spacings. Particles of a thinner one would be too far apart to find each other.
// In a thicker one they are close enough to have a surface tension of their own.
const PUDDLE_DEPTHS = vec2f(0.125, 0.5);
// A particle is part of the film on its nearest wall if it is no further from it than this.
const FILM_GAP = 1.2;

// The depth at which a puddle on a level wall stops spreading: √(2γ(1 − cos θ)/ρg), which is 3 mm for water.
fn puddleDepthOf(material: Material) -> f32 {
  let squared = 2.0 * DEWETTING * material.surfaceTension / (material.mass * length(frame.gravity) + 1e-20);
  return clamp(sqrt(squared), PUDDLE_DEPTHS.x, PUDDLE_DEPTHS.y);
}
