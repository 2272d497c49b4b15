// Works out how much heat and matter each granular particle will pass to the liquid around it.

#include "company.wgsl"
#include "film.wgsl"

// Grains fill no more than this share of a liquid's room in a frame, so that it never holds more than it can.
const MAX_RELEASE = 0.5;
// With this many of its own kind around it, a particle may be held against a current.
const BED_NEIGHBOURS = 4u;

@group(0) @binding(3) var<storage, read> particles: array<Particle>;
@group(0) @binding(8) var<storage, read_write> parcels: array<Parcel>;

// Sums over the liquid, by the kernel.
struct Liquor {
  // These two count each particle alike: its velocity past the grains, and 1; and the square of that.
  motion: vec4f,
  speedSquared: f32,
  weight: f32,
  // Heat capacity, conductivity, viscosity and density.
  traits: vec4f,
  room: f32,
}

fn liquorAround(i: u32, capacity: f32) -> Liquor {
  var liquor = Liquor();
  for (var company = Company(); findNext(i, &company);) {
    let j = company.other;
    if (isGranular(points[j]) || parcels[j].heatCapacity == 0.0 || areApart(i, j)) { continue; }
    let liquid = &thermals[particles[j].material];
    let weight = kernel(company.gap);
    let velocity = particles[j].velocity - particles[i].velocity;
    liquor.motion += vec4f(velocity, 1.0);
    liquor.speedSquared += dot(velocity, velocity);
    liquor.weight += weight;
    liquor.traits += weight * vec4f(liquid.heatCapacity, liquid.conductivity, liquid.viscosity, liquid.density);
    liquor.room += weight * max(capacity - parcels[j].cargo.concentration, 0.0);
  }
  return liquor;
}

// Particles jostle as real liquid does not. That leaves some speed in the mean of them, and about as much in the grains' own,
// which is taken out.
fn slipOf(liquor: Liquor) -> f32 {
  let count = liquor.motion.w;
  let meanSquared = dot(liquor.motion.xyz, liquor.motion.xyz) / (count * count);
  let variance = liquor.speedSquared / count - meanSquared;
  return sqrt(max(meanSquared - 2.0 * variance / max(count - 1.0, 1.0), 0.0));
}

// In m/s. A particle that drifts free slips more than its fine grains would, which cannot outrun Stokes's law.
fn fastestSlip(i: u32, size: f32, buoyancy: f32, viscosity: f32) -> f32 {
  let isHeld = particles[i].neighbourCount >= BED_NEIGHBOURS || (particles[i].contactCount > 0u && contacts[listIndex(i, 0u)].gap < 1.0);
  return select(abs(buoyancy) * climate.metres * length(frame.gravity) * size * size / (18.0 * viscosity), INFINITY, isHeld);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn steep(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= tally.count || (particles[i].flags & (BATHED | DEAD)) != BATHED) { return; }
  var parcel = parcels[i];
  let thermal = thermals[parcel.material];
  let liquor = liquorAround(i, thermal.capacity);
  if (liquor.weight < 1e-4) { return; }

  let traits = liquor.traits / liquor.weight;
  let packing = materials[parcel.material].packing;
  let wetness = particles[i].wetness;
  let scale = grainScale(parcel.cargo);
  let solid = packing * parcel.cargo.remaining * saturate(1.0 + particles[i].compression);
  let viscosity = max(traits.z / traits.w, 1e-9);
  let size = scale * thermal.grainSize;
  let slip = min(climate.metres * slipOf(liquor), fastestSlip(i, size, thermal.density / (packing * traits.w) - 1.0, viscosity));
  let reynolds = slip * size / viscosity;

  let nusselt = transferNumber(solid, reynolds, viscosity * traits.x / max(traits.y, 1e-6));
  let conductance = wetness * 6.0 * packing * scale * nusselt * traits.y / (thermal.grainSize * thermal.grainSize);
  let joint = 1.0 / (1.0 / parcel.heatCapacity + 1.0 / liquor.traits.x);
  parcel.conductance = joint * relaxed(frame.frameTime * conductance / joint) / liquor.weight;

  if (thermal.fate == DISSOLVES && liquor.room > 1e-9) {
    let sherwood = transferNumber(solid, reynolds, viscosity / thermal.diffusivity);
    let share = converted(parcel.cargo, thermal, packing, wetness * liquor.room / liquor.weight, sherwood);
    parcel.release = min(share * thermal.density / liquor.room, MAX_RELEASE);
    parcel = afterConversion(parcel, thermal, parcel.release * liquor.room / thermal.density);
  }
  parcels[i] = parcel;
}
