// Casts a batch of rays at the material. Each ray is first tested against the particles as spheres. The nearest hit is
// then refined by ray marching to the isosurface at half the rest density.

#include "../include/particle.wgsl"
#include "../neighbours/rows.wgsl"

// No ray passes between spheres of this radius, however the particles are packed.
const HIT_RADIUS = 0.8;
const SURFACE_DENSITY = 0.5;
const MARCH_STEP = 0.25;
const MARCH_STEPS = 12u;
const ANY_MATERIAL = 0xffffffffu;
// Greater than the bit pattern of any distance.
const MISS = 0x7fffffffu;

struct Ray {
  start: vec3f,
  length: f32,
  direction: vec3f,
  wantedMaterial: u32,
  normal: vec3f,
  // The bits of a positive float, which compare as integers do.
  distance: atomic<u32>,
  particle: atomic<u32>,
  hitMaterial: u32,
}

var<uniform> sorted: Sorted;
var<storage, read> points: array<Point>;
var<storage, read> particles: array<Particle>;
var<storage, read_write> rays: array<Ray>;

fn isWanted(r: u32, i: u32) -> bool {
  return (particles[i].flags & DEAD) == 0u &&
    (rays[r].wantedMaterial == ANY_MATERIAL || rays[r].wantedMaterial == particles[i].material);
}

fn distanceTo(r: u32, i: u32) -> u32 {
  let offset = points[i].position - rays[r].start;
  let along = dot(offset, rays[r].direction);
  let across = offset - along * rays[r].direction;
  let excess = HIT_RADIUS * HIT_RADIUS - dot(across, across);
  if (excess <= 0.0 || along + sqrt(excess) < 0.0 || !isWanted(r, i)) { return MISS; }
  return bitcast<u32>(abs(max(along - sqrt(excess), 0.0)));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn findNearest(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= sorted.count) { return; }
  for (var r = 0u; r < arrayLength(&rays); r++) {
    let distance = distanceTo(r, thread.x);
    if (distance != MISS) { atomicMin(&rays[r].distance, distance); }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn nameNearest(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= sorted.count) { return; }
  for (var r = 0u; r < arrayLength(&rays); r++) {
    let distance = distanceTo(r, thread.x);
    if (distance != MISS && distance == atomicLoad(&rays[r].distance)) { atomicMax(&rays[r].particle, thread.x); }
  }
}

// xyz points out of the material, and is not normalised. w is the density over rest density.
fn densityAt(r: u32, position: vec3f) -> vec4f {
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
  if (r >= arrayLength(&rays) || atomicLoad(&rays[r].distance) == MISS) { return; }
  let i = atomicLoad(&rays[r].particle);
  let start = rays[r].start;
  let direction = rays[r].direction;
  var distance = bitcast<f32>(atomicLoad(&rays[r].distance));
  var outward = start + distance * direction - points[i].position;

  // Spray never reaches the isosurface's density, so the hit on its particle's sphere is kept.
  let first = max(distance - 2.0 * MARCH_STEP, 0.0);
  var before = 0.0;
  for (var step = 0u; step < MARCH_STEPS; step++) {
    let along = first + f32(step) * MARCH_STEP;
    let density = densityAt(r, start + along * direction);
    if (density.w > SURFACE_DENSITY) {
      distance = max(along - MARCH_STEP * (density.w - SURFACE_DENSITY) / (density.w - before), 0.0);
      outward = density.xyz;
      break;
    }
    before = density.w;
  }
  rays[r].normal = select(normalize(outward - 1e-4 * direction), -direction, distance == 0.0);
  rays[r].hitMaterial = particles[i].material;
  atomicStore(&rays[r].distance, select(MISS, bitcast<u32>(distance), distance <= rays[r].length));
}
