// Shows each collider's signed distance, as the solver has it, on three slices through the collider.

#include "../../simulation/collision/placement.wgsl"
#include "markers.wgsl"

// In spacings: how far outside a surface the field is shown, and how far beyond the material's bounds.
const SHOWN_REACH = 2.0;
const MARGIN = 24.0;
const FINEST_PITCH = 0.25;

var<storage, read> instances: array<Instance>;

// Red inside, white at the surface and blue outside, in bands half a spacing wide.
fn colorOf(distance: f32, pitch: f32) -> vec3f {
  if (abs(distance) < 0.6 * pitch) { return vec3f(1.0); }
  let band = select(1.0, 0.65, fract(abs(distance)) > 0.5);
  return band * select(vec3f(0.2, 0.5, 1.0), vec3f(1.0, 0.25, 0.15), distance < 0.0);
}

// The slices share the dots equally.
@compute @workgroup_size(WORKGROUP_SIZE)
fn markFields(@builtin(global_invocation_id) thread: vec3u) {
  let perSlice = arrayLength(&markerSprites) / max(3u * frame.instanceCount, 1u);
  let slice = thread.x / max(perSlice, 1u);
  if (slice >= 3u * frame.instanceCount || instances[slice / 3u].drainAccount != 0u) { return; }
  let instance = instances[slice / 3u];
  let low = max(instance.sweepMin, legend.low - MARGIN);
  let high = min(instance.sweepMax, legend.high + MARGIN);
  let across = (slice + vec2u(1u, 2u)) % 3u;
  let size = vec2f((high - low)[across.x], (high - low)[across.y]);
  // Skip a slice that lies in the plane of a flat collider: it would show nothing, and hide the scene.
  let isInSheet = (instance.sweepMax - instance.sweepMin)[slice % 3u] < 2.0 * SHOWN_REACH + 2.0;
  if (any(high <= low) || isInSheet) { return; }

  let pitch = max(sqrt(size.x * size.y / f32(perSlice)), FINEST_PITCH);
  let columns = max(u32(size.x / pitch), 1u);
  let step = pitch * (vec2f(vec2u(thread.x % perSlice % columns, thread.x % perSlice / columns)) + 0.5);
  if (step.y > size.y) { return; }
  var position = 0.5 * (low + high);
  position[across.x] = low[across.x] + step.x;
  position[across.y] = low[across.y] + step.y;

  let point = viewOf(slice / 3u, position).point;
  let isInside = instance.kind == MESH && isInsideMesh(instance, point);
  let reach = select(SHOWN_REACH + instance.skin, INFINITY, isInside);
  let distance = select(1.0, -1.0, isInside) * surfaceOf(instance, point, reach).distance - instance.skin;
  if (distance < SHOWN_REACH - 0.01) { addMarker(position, colorOf(distance, pitch), 0.9 * pitch); }
}
