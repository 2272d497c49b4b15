// Force fields: regions with their own wind, a uniform acceleration (`push`), an attraction (`pull`) or a vortex.

#include "frame.wgsl"
#include "shapes.wgsl"

const MAX_FIELDS = 32u;
// Per second: the rate at which the material's tangential velocity relaxes to a vortex's.
const SWIRL_RATE = 4.0;
// Drag force over the squared wind speed: half the density of air (1.2 kg/m³) times the drag coefficient of a cube.
const DRAG = 0.5 * 0.0012 * 1.05;

struct Field {
  // Transforms an offset from `center` into the shape's own coordinates.
  toShape: mat3x3f,
  center: vec3f,
  kind: u32,
  halfSize: vec3f,
  pull: f32,
  wind: vec3f,
  hasVortex: u32,
  push: vec3f,
  // The vortex's angular velocity.
  spin: vec3f,
}

var<uniform> fields: array<Field, MAX_FIELDS>;

struct FieldEffect {
  airVelocity: vec3f,
  acceleration: vec3f,
}

fn openAir() -> FieldEffect {
  return FieldEffect(frame.airVelocity, vec3f(0.0));
}

fn fieldsAt(position: vec3f, velocity: vec3f) -> FieldEffect {
  var effect = openAir();
  for (var f = 0u; f < frame.fieldCount; f++) {
    let field = fields[f];
    let offset = position - field.center;
    if (primitiveSurface(field.kind, field.halfSize, field.toShape * offset).distance >= 0.0) { continue; }
    effect.airVelocity += field.wind;
    // The pull eases off within a spacing of the centre, where its direction flips.
    effect.acceleration += field.push - field.pull * offset / max(length(offset), 1.0);
    if (field.hasVortex == 0u) { continue; }
    let swirl = cross(field.spin, offset);
    let around = direction(swirl);
    effect.acceleration += SWIRL_RATE * (swirl - dot(velocity, around) * around);
  }
  return effect;
}
