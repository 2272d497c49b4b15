// The first scalar pass of a frame: each particle's exchange with the air, by which it cools, dries and burns.

#include "../../simulation/include/attributes-write.wgsl"
#include "../../simulation/include/force-fields.wgsl"
#include "../../simulation/include/wetness.wgsl"
#include "../gas/vent.wgsl"
#include "film.wgsl"

// A nearly spent particle keeps at least this fraction of its original heat capacity.
const MIN_REMAINING_CAPACITY = 0.02;

// The convective heat transfer coefficient in W/(m²·K): in still air, and the increase per m/s of wind (McAdams 1954).
const CONVECTION = vec2f(5.7, 3.8);
// The Stefan-Boltzmann constant, times an emissivity of 0.9.
const RADIATION = 5.1e-8;
// In J/(m³·K).
const AIR_HEAT_CAPACITY = 1206.0;
const AIR_SCHMIDT = 0.7;

const BOILING_POINT = 100.0;
// In J per m³ of water.
const LATENT_HEAT = 2.26e9;
// The latent heat of water over its gas constant, which sets how its vapour pressure follows temperature.
const VAPOUR_SLOPE = 5100.0;
// The temperature at which `Frame.dryingRate` applies.
const DRYING_KELVIN = 293.15;

var<uniform> vents: array<Vent, MAX_VENTS>;
var<storage, read> points: array<Point>;
var<storage, read_write> particles: array<Particle>;
var<storage, read> scalars: array<Scalars>;
var<storage, read_write> parcels: array<Parcel>;

// The vents' flow at a position, in volumes of air per unit volume per second. That air is taken to reach the
// temperature of the first grains that it meets.
fn ventFlowAt(position: vec3f) -> f32 {
  var flow = 0.0;
  for (var v = 0u; v < scalarSettings.ventCount; v++) {
    let vent = vents[v];
    flow +=
      vent.rate * f32(primitiveSurface(vent.kind, vent.halfSize, (position - vent.center) * vent.axes).distance < 0.0);
  }
  return flow;
}

fn cooled(parcel: Parcel, position: vec3f, wind: f32) -> f32 {
  let values = parcel.values;
  let kelvin = vec2f(values.temperature, scalarSettings.airTemperature) + ZERO_CELSIUS;
  let film = CONVECTION.x + CONVECTION.y * wind + RADIATION * dot(kelvin, kelvin) * (kelvin.x + kelvin.y);
  // The area shrinks with the grains, as the burning rate does. Otherwise a nearly spent ember would be white hot.
  let area = values.exposedArea * grainScale(values) / scalarSettings.metres;
  let conductance = scalarSettings.airShare * (film * area + AIR_HEAT_CAPACITY * ventFlowAt(position));
  return values.temperature +
    (scalarSettings.airTemperature - values.temperature) * relaxed(frame.frameTime * conductance / parcel.heatCapacity);
}

// Dries a particle, and returns its new temperature. simulation/sleep.wgsl already dries it at the rate for room
// temperature, so this applies only the difference.
fn dry(i: u32, parcel: Parcel, packing: f32) -> f32 {
  let old = wetnessOf(i);
  let temperature = parcel.values.temperature;
  let speedUp = exp(VAPOUR_SLOPE * (1.0 / DRYING_KELVIN - 1.0 / (min(temperature, BOILING_POINT) + ZERO_CELSIUS)));
  let degreesToBoilAll = LATENT_HEAT * (1.0 - packing) / parcel.heatCapacity;
  let boiled = clamp((temperature - BOILING_POINT) / degreesToBoilAll, 0.0, old);
  let wetness = saturate(old - boiled - (speedUp - 1.0) * frame.dryingRate * frame.frameTime);
  setWetness(i, wetness);
  if (dampness(wetness) < dampness(old)) { particles[i].flags = withRestTimeCleared(particles[i].flags); }
  return temperature - boiled * degreesToBoilAll;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn exchangeWithAir(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count) { return; }
  let flags = particles[i].flags;
  let material = particles[i].material;
  let thermal = thermals[material];
  let packing = materials[material].packing;
  var parcel = Parcel(scalars[particles[i].slot - 1u], 0.0, material, 0.0, 0.0);
  if ((flags & DEAD) != 0u) {
    parcels[i] = parcel;
    return;
  }
  parcel.heatCapacity = thermal.heatCapacity * max(parcel.values.remaining, MIN_REMAINING_CAPACITY);
  let position = points[i].position;
  let wind = scalarSettings.metres * distance(fieldsAt(position, vec3f(0.0)).airVelocity, particles[i].velocity);
  if (thermal.conversion == BURNS) {
    let reynolds = wind * grainScale(parcel.values) * thermal.grainSize / (AIR_SCHMIDT * thermal.diffusivity);
    let spareCapacity = thermal.capacity * parcel.values.exposedArea / FULL_EXPOSED_AREA;
    parcel = afterConversion(
      parcel,
      thermal,
      converted(parcel.values, thermal, packing, spareCapacity, transferNumber(0.0, reynolds, AIR_SCHMIDT))
    );
  }
  parcel.values.temperature = cooled(parcel, position, wind);
  if (isGranular(points[i]) && (flags & IMMERSED) == 0u && wetnessOf(i) > 0.0) {
    parcel.values.temperature = dry(i, parcel, packing);
  }
  parcels[i] = parcel;
}
