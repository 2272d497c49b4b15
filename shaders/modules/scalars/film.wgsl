// Heat and mass transfer across the boundary layer, or film, around a grain.

#include "thermal.wgsl"

// The range of solid fraction over which the correlation for a lone grain blends into that for a bed.
const BED_TRANSITION = vec2f(0.15, 0.25);

// The Nusselt number, or the Sherwood number if `prandtl` is the Schmidt number. For a lone grain it is that of Ranz
// and Marshall (1952), and in a bed that of Gunn (1978). `reynolds` is based on the slip velocity.
fn transferNumber(solid: f32, reynolds: f32, prandtl: f32) -> f32 {
  let porosity = 1.0 - solid;
  let root = pow(prandtl + 1e-12, 1.0 / 3.0);
  let superficial = porosity * reynolds + 1e-30;
  let alone = 2.0 + 0.6 * sqrt(reynolds) * root;
  let inBed = (7.0 - 10.0 * porosity + 5.0 * porosity * porosity) * (1.0 + 0.7 * pow(superficial, 0.2) * root)
    + (1.33 - 2.4 * porosity + 1.2 * porosity * porosity) * pow(superficial, 0.7) * root;
  return mix(alone, inBed, smoothstep(BED_TRANSITION.x, BED_TRANSITION.y, solid));
}

// The fraction of a particle's original mass that burns or dissolves in a frame. `spareCapacity` is the mass per m³
// that the fluid can still take up.
fn converted(values: Scalars, thermal: Thermal, packing: f32, spareCapacity: f32, sherwood: f32) -> f32 {
  let scale = grainScale(values);
  let reaction = thermal.surfaceRate * exp(-thermal.activation / (values.temperature + ZERO_CELSIUS));
  let resistance = 1.0 / (reaction + 1e-20) + scale * thermal.grainSize / (sherwood * thermal.diffusivity);
  let loss = saturate(
    2.0 * spareCapacity * packing * frame.frameTime / (thermal.density * resistance * scale * thermal.grainSize)
  );
  // 1 − (1 − loss)³, expanded so that a small loss is not rounded away.
  return values.remaining * loss * (3.0 - loss * (3.0 - loss));
}

fn afterConversion(old: Parcel, thermal: Thermal, share: f32) -> Parcel {
  var parcel = old;
  parcel.values.remaining -= share;
  let warming = share * thermal.density * thermal.heat / parcel.heatCapacity;
  parcel.values.temperature = clamp(parcel.values.temperature + warming, -273.0, 5000.0);
  return parcel;
}
