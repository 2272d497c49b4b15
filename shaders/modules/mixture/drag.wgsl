// The drag between a liquid and the real grains in it.

#include "../../simulation/include/frame.wgsl"

// Solid shares between which the law for a cloud gives way to that for a bed.
const CROWDING = vec2f(0.15, 0.25);

// Force for each unit of volume and of slip, over the product of the phases' shares. For a bed it is Ergun's (1952),
// and for a cloud that of Wen and Yu (1966), in which `hindrance` hinders: the solid share, less one particle's own.
fn dragRate(liquid: Material, solid: f32, hindrance: f32, fineness: f32, slip: f32) -> f32 {
  let open = 1.0 - solid;
  let viscous = liquid.viscosity * fineness * fineness / open;
  let inertial = liquid.mass * slip * fineness;
  let inBed = (150.0 * solid * viscous + 1.75 * inertial) / open;
  let reynolds = inertial / (viscous + 1e-9);
  let inCloud = 0.75 * max(24.0 * viscous * (1.0 + 0.15 * pow(reynolds + 1e-9, 0.687)), 0.44 * inertial) * pow(1.0 - hindrance, -2.65);
  return mix(inCloud, inBed, smoothstep(CROWDING.x, CROWDING.y, solid));
}
