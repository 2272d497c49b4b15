// The drag between a liquid and the real grains in it.

#include "../../simulation/include/frame.wgsl"

// The range of solid fraction over which the drag law for a dilute suspension blends into that for a packed bed.
const BED_TRANSITION = vec2f(0.15, 0.25);

// Drag force per unit volume and unit slip velocity, divided by the product of the two phases' volume fractions. In a
// bed it is Ergun's law (1952), and in a suspension that of Wen and Yu (1966). The latter's voidage correction uses
// `hindrance`: the solid fraction, less one particle's own contribution.
fn dragRate(liquid: Material, solid: f32, hindrance: f32, fineness: f32, slip: f32) -> f32 {
  let porosity = 1.0 - solid;
  let viscous = liquid.viscosity * fineness * fineness / porosity;
  let inertial = liquid.mass * slip * fineness;
  let inBed = (150.0 * solid * viscous + 1.75 * inertial) / porosity;
  let reynolds = inertial / (viscous + 1e-9);
  let inCloud = 0.75 * max(24.0 * viscous * (1.0 + 0.15 * pow(reynolds + 1e-9, 0.687)), 0.44 * inertial) *
    pow(1.0 - hindrance, -2.65);
  return mix(inCloud, inBed, smoothstep(BED_TRANSITION.x, BED_TRANSITION.y, solid));
}
