// How fast heat and matter cross the film of fluid around a grain.

#include "thermal.wgsl"

// Solid shares between which the law for a lone grain gives way to that for a bed.
const BEDDING = vec2f(0.15, 0.25);

// The Nusselt number, or with the Schmidt number for `prandtl`, the Sherwood number. For a lone grain it is that of
// Ranz and Marshall (1952), and in a bed that of Gunn (1978). `reynolds` is by the slip.
fn transferNumber(solid: f32, reynolds: f32, prandtl: f32) -> f32 {
  let open = 1.0 - solid;
  let root = pow(prandtl + 1e-12, 1.0 / 3.0);
  let superficial = open * reynolds + 1e-30;
  let alone = 2.0 + 0.6 * sqrt(reynolds) * root;
  let inBed = (7.0 - 10.0 * open + 5.0 * open * open) * (1.0 + 0.7 * pow(superficial, 0.2) * root)
    + (1.33 - 2.4 * open + 1.2 * open * open) * pow(superficial, 0.7) * root;
  return mix(alone, inBed, smoothstep(BEDDING.x, BEDDING.y, solid));
}

// The share of a particle's first mass that a frame converts. `room` is what the fluid can still take.
fn converted(values: Scalars, thermal: Thermal, packing: f32, room: f32, sherwood: f32) -> f32 {
  let scale = grainScale(values);
  let reaction = thermal.surfaceRate * exp(-thermal.activation / (values.temperature + ZERO_CELSIUS));
  let resistance = 1.0 / (reaction + 1e-20) + scale * thermal.grainSize / (sherwood * thermal.diffusivity);
  let loss = saturate(2.0 * room * packing * frame.frameTime / (thermal.density * resistance * scale * thermal.grainSize));
  // One less the cube of what is left, in a form that keeps a slight loss.
  return values.remaining * loss * (3.0 - loss * (3.0 - loss));
}

fn afterConversion(old: Parcel, thermal: Thermal, share: f32) -> Parcel {
  var parcel = old;
  parcel.values.remaining -= share;
  let warming = share * thermal.density * thermal.heat / parcel.heatCapacity;
  parcel.values.temperature = clamp(parcel.values.temperature + warming, -273.0, 5000.0);
  return parcel;
}
