// Passes heat, dye and solute between each pair of particles, by the Laplacian of Brookshaw (1985).
// On the way it finds out how bare each is, for the next frame.

#include "exposed-area.wgsl"
#include "pairs.wgsl"
#include "thermal.wgsl"

// In spacings squared for each frame. Diffusion any faster would overshoot.
const MAX_SPREAD = 0.1;
// Eddies too small for the particles add a diffusivity of this times the strain rate (Smagorinsky 1963).
const STIRRING = 0.1 * 0.1 / 0.7;
// The strain rate of a simple shear, over the mean rate at which it stretches or shortens a line: 3π/2.
const STRAIN_PER_STRETCH = 4.712;

var<storage, read_write> particles: array<Particle>;
var<storage, read> parcels: array<Parcel>;
var<storage, read_write> scalars: array<Scalars>;

// What a particle gains. Heat is for a cubic metre.
struct Gain {
  dye: vec4f,
  heat: f32,
  solute: f32,
}

// Between two of one phase. Heat is conducted through a thin wall, and nothing else passes.
fn fromSamePhase(i: u32, j: u32, own: Parcel, other: Parcel, gap: f32) -> Gain {
  let first = thermals[own.material];
  let second = thermals[other.material];
  let toSpread = frame.frameTime / (scalarSettings.metres * scalarSettings.metres);
  var stirred = 0.0;
  var spread = 0.0;
  if (!isGranular(points[i]) && !areApart(i, j)) {
    let stretch = abs(dot(points[j].velocity - points[i].velocity, forecasts[j] - forecasts[i])) / (gap * gap + 0.01);
    stirred = frame.frameTime * STIRRING * STRAIN_PER_STRETCH * stretch;
    spread = min(stirred + toSpread * 0.5 * (first.diffusivity + second.diffusivity), MAX_SPREAD);
  }
  let least = min(own.heatCapacity, other.heatCapacity);
  let conductivity = 2.0 * (first.conductivity * second.conductivity) / (first.conductivity + second.conductivity + 1e-20);
  let conductance = min(toSpread * conductivity + stirred * least, MAX_SPREAD * least);
  let weight = 2.0 * kernelSlope(gap);
  return Gain(
    weight * spread * (other.values.dye - own.values.dye),
    weight * conductance * (other.values.temperature - own.values.temperature),
    weight * spread * (other.values.concentration - own.values.concentration),
  );
}

// Between grains and liquid. Only the former have a conductance and a release.
fn fromPartner(own: Parcel, other: Parcel, gap: f32) -> Gain {
  let heat = (own.conductance + other.conductance) * (other.values.temperature - own.values.temperature);
  let solute = other.release * max(thermals[other.material].capacity - own.values.concentration, 0.0);
  return Gain(vec4f(0.0), kernel(gap) * heat, kernel(gap) * solute);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn exchange(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count || parcels[i].heatCapacity == 0.0) { return; }
  let own = parcels[i];
  var total = Gain();
  var pull = vec3f(0.0);
  var losesSupport = false;
  for (var search = PairSearch(); findNext(i, &search);) {
    let j = search.other;
    let other = parcels[j];
    if (other.heatCapacity == 0.0) { continue; }
    var gain = Gain();
    if (isGranular(points[i]) == isGranular(points[j])) {
      gain = fromSamePhase(i, j, own, other, search.gap);
    } else if (!areApart(i, j)) {
      gain = fromPartner(own, other, search.gap);
    }
    total = Gain(total.dye + gain.dye, total.heat + gain.heat, total.solute + gain.solute);
    pull += pullOf(i, j, search.gap);
    losesSupport |= other.values.remaining < GONE;
  }
  var values = own.values;
  values.dye += total.dye;
  values.temperature += total.heat / own.heatCapacity;
  values.concentration += total.solute;
  if ((particles[i].flags & ASLEEP) == 0u) { values.exposedArea = exposedAreaOf(i, pull); }
  // One particle that has failed must not spoil the rest.
  if (isFinite(vec3f(values.dye.w, values.temperature, values.concentration))) { scalars[particles[i].slot - 1u] = values; }
  if (losesSupport) { particles[i].flags = withRestTimeCleared(particles[i].flags); }
}
