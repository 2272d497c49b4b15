// Writes the dots of the debug views.

#include "../../simulation/include/draw.wgsl"
#include "../../simulation/include/particle.wgsl"

// Values of `Legend.quantity`.
const SPEED = 0u;
const PRESSURE = 1u;
const DENSITY = 2u;

struct Legend {
  // `low` and `high` are the material's bounds.
  low: vec3f,
  quantity: u32,
  high: vec3f,
}

var<uniform> legend: Legend;
var<storage, read_write> markerSprites: array<Sprite>;
var<storage, read_write> markerDraw: Draw;

fn addMarker(position: vec3f, color: vec3f, width: f32) {
  markerSprites[atomicAdd(&markerDraw.instances, 1u)] = Sprite(frame.spacing * position, dotLook(color, width));
}
