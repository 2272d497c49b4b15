// Ends a frame by applying the scalar attributes: removes spent particles, and sets viscosity and colour.

#include "../../simulation/include/attributes-write.wgsl"
#include "../../simulation/include/counters.wgsl"
#include "../../simulation/include/draw.wgsl"
#include "thermal.wgsl"

// The range of the logarithm of the factor by which temperature multiplies a viscosity.
const STIFFENING_RANGE = vec2f(-10.0, 20.0);
// At a dye fraction of one over this, the dye makes up about two thirds of a liquid's colour. Chosen for its look.
const DYE_STRENGTH = 5.0;
// The fraction of its dye's absorbance that the centre of a puff has, and the least dye fraction that gets a puff.
const PUFF_DEPTH = 0.22;
const MIN_PUFF_DYE = 0.01;

var<storage, read_write> particles: array<Particle>;
var<storage, read> points: array<Point>;
var<storage, read> scalars: array<Scalars>;
var<storage, read_write> counters: Counters;
var<storage, read_write> tints: array<vec2u>;
var<storage, read_write> dyeSprites: array<Sprite>;
var<storage, read_write> dyeDraw: Draw;

// The surface shows only the dye that has reached it. Further in, each particle is drawn as a puff that absorbs light.
fn writeTint(i: u32, values: Scalars) {
  let own = unpack4x8unorm(materials[particles[i].material].color);
  let absorbance = values.dye.rgb / max(values.dye.a, 1e-9);
  let strength = 1.0 - exp(-DYE_STRENGTH * values.dye.a);
  let color = vec4f(mix(own.rgb, exp(-absorbance), strength), own.a);
  tints[particles[i].slot - 1u] = vec2u(pack4x8unorm(color), bitcast<u32>(glowOf(values)));

  if (scalarSettings.puffStride == 0u || values.dye.a * (1.0 - own.a) < MIN_PUFF_DYE ||
      ((particles[i].id * 0x9e3779b1u) >> 16u) % scalarSettings.puffStride != 0u) {
    return;
  }
  let passed = exp(-PUFF_DEPTH * f32(scalarSettings.puffStride) * strength * absorbance);
  let width = 1.0 / (1.0 + 0.6 * values.exposedArea);
  dyeSprites[atomicAdd(&dyeDraw.instances, 1u)] =
    Sprite(frame.spacing * points[i].position, pack4x8unorm(vec4f(passed, width)));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn apply(@builtin(global_invocation_id) thread: vec3u) {
  let i = thread.x;
  if (i >= sorted.count || (particles[i].flags & DEAD) != 0u) { return; }
  let values = scalars[particles[i].slot - 1u];
  let material = particles[i].material;
  if (values.remaining < SPENT_FRACTION) {
    increment(WORLD_ACCOUNT, material, DRAINED);
    particles[i].flags |= DEAD;
  }
  if (isGranular(points[i])) {
    tints[particles[i].slot - 1u] = vec2u(pack4x8unorm(vec4f(drawnScale(values))), bitcast<u32>(glowOf(values)));
    return;
  }
  if (isSticky(materials[material])) {
    let stiffening = thermals[material].stiffening * (thermals[material].temperature - values.temperature);
    setLogStiffening(i, clamp(stiffening, STIFFENING_RANGE.x, STIFFENING_RANGE.y));
  }
  writeTint(i, values);
}
