// Casts a batch of rays at the material: first at its particles, and then, near the first that each hits, at the
// smooth surface where density is half of that at rest.

#include "../include/particle.wgsl"
#include "../neighbours/rows.wgsl"

// No ray passes between particles that are this wide, however they are packed.
const HIT_RADIUS = 0.8;
const SURFACE_FILL = 0.5;
const MARCH_STEP = 0.25;
const MARCH_STEPS = 12u;
const ANY_MATERIAL = 0xffffffffu;
// As the bits of a distance: beyond every float.
const MISS = 0x7fffffffu;

struct Probe {
  start: vec3f,
  length: f32,
  direction: vec3f,
  // What it looks for, and afterwards what it found.
  material: u32,
  normal: vec3f,
  // The bits of a positive float, which compare as integers do.
  distance: atomic<u32>,
  particle: atomic<u32>,
}

@group(0) @binding(2) var<uniform> sorted: Sorted;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read> particles: array<Particle>;
@group(0) @binding(5) var<storage, read> bucketStarts: array<u32>;
@group(0) @binding(6) var<storage, read_write> probes: array<Probe>;

fn isWanted(r: u32, i: u32) -> bool {
  return (particles[i].flags & DEAD) == 0u && (probes[r].material == ANY_MATERIAL || probes[r].material == particles[i].material);
}

fn distanceTo(r: u32, i: u32) -> u32 {
  let offset = points[i].position - probes[r].start;
  let along = dot(offset, probes[r].direction);
  let across = offset - along * probes[r].direction;
  let excess = HIT_RADIUS * HIT_RADIUS - dot(across, across);
  if (excess <= 0.0 || along + sqrt(excess) < 0.0 || !isWanted(r, i)) { return MISS; }
  return bitcast<u32>(abs(max(along - sqrt(excess), 0.0)));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn findNearest(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= sorted.count) { return; }
  for (var r = 0u; r < arrayLength(&probes); r++) {
    let distance = distanceTo(r, thread.x);
    if (distance != MISS) { atomicMin(&probes[r].distance, distance); }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn nameNearest(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= sorted.count) { return; }
  for (var r = 0u; r < arrayLength(&probes); r++) {
    let distance = distanceTo(r, thread.x);
    if (distance != MISS && distance == atomicLoad(&probes[r].distance)) { atomicMax(&probes[r].particle, thread.x); }
  }
}

// The way out of the material, and its density over rest density.
fn fillAt(r: u32, position: vec3f) -> vec4f {
  var sum = vec4f(0.0);
  for (var rowIndex = 0u; rowIndex < ROWS; rowIndex++) {
    let row = rowAround(position, rowIndex, sorted.count);
    for (var candidate = row.begin; candidate < row.end; candidate++) {
      let j = wrapped(candidate, sorted.count);
      let away = position - points[j].position;
      if (isWanted(r, j)) { sum += vec4f(kernelGradient(away, length(away)), kernel(length(away))); }
    }
  }
  return sum;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn refineHits(@builtin(global_invocation_id) thread: vec3u) {
  let r = thread.x;
  if (r >= arrayLength(&probes) || atomicLoad(&probes[r].distance) == MISS) { return; }
  let i = atomicLoad(&probes[r].particle);
  let start = probes[r].start;
  let direction = probes[r].direction;
  var distance = bitcast<f32>(atomicLoad(&probes[r].distance));
  var outward = start + distance * direction - points[i].position;

  // Spray is too thin to have a surface, and the hit on its particle stands.
  let first = max(distance - 2.0 * MARCH_STEP, 0.0);
  var before = 0.0;
  for (var step = 0u; step < MARCH_STEPS; step++) {
    let along = first + f32(step) * MARCH_STEP;
    let fill = fillAt(r, start + along * direction);
    if (fill.w > SURFACE_FILL) {
      distance = max(along - MARCH_STEP * (fill.w - SURFACE_FILL) / (fill.w - before), 0.0);
      outward = fill.xyz;
      break;
    }
    before = fill.w;
  }
  probes[r].normal = select(normalize(outward - 1e-4 * direction), -direction, distance == 0.0);
  probes[r].material = particles[i].material;
  atomicStore(&probes[r].distance, select(MISS, bitcast<u32>(distance), distance <= probes[r].length));
}
