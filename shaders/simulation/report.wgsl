// Sums up a frame for the CPU: what sets the pace of later frames, and what became of each body.

#include "include/body.wgsl"
#include "include/particle.wgsl"

// Each thread sums this many particles before it touches an atomic.
const PARTICLES_PER_THREAD = 32u;
// Fixed-point scale of means.
const MEAN_SCALE = 1073741824.0;
// Bounds are stored as offsets from this, so that they are all maxima that start at zero.
const BOUNDS_BIAS = 1073741824u;

struct Summary {
  // The dead keep their records until the next sort.
  records: u32,
  count: atomic<u32>,
  granularCount: atomic<u32>,
  // The bits of a positive float, which compare as integers do.
  maxSpeed: atomic<u32>,
  // Means over all particles. Load is the compression that a liquid would have under the particle's pressure.
  load: atomic<u32>,
  loadSquared: atomic<u32>,
  compression: atomic<u32>,
  minX: atomic<u32>,
  minY: atomic<u32>,
  minZ: atomic<u32>,
  maxX: atomic<u32>,
  maxY: atomic<u32>,
  maxZ: atomic<u32>,
}

struct BodyReport {
  impulse: Twist,
  lead: Twist,
  offset: Twist,
}

// The summary is padded to the size of a body's report, so that the CPU sees the reports as rows 1 and up.
struct Report {
  @size(96) summary: Summary,
  bodies: array<BodyReport>,
}

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read> points: array<Point>;
@group(0) @binding(4) var<storage, read> stresses: array<Stress>;
@group(0) @binding(5) var<storage, read> particles: array<Particle>;
@group(0) @binding(6) var<storage, read> proxies: array<Proxy>;
@group(0) @binding(7) var<storage, read_write> report: Report;

@compute @workgroup_size(WORKGROUP_SIZE)
fn summarize(@builtin(global_invocation_id) thread: vec3u) {
  let threads = (tally.count + PARTICLES_PER_THREAD - 1u) / PARTICLES_PER_THREAD;
  if (thread.x >= threads) { return; }

  var count = 0u;
  var granularCount = 0u;
  var maxSpeed = 0.0;
  var sums = vec3f(0.0);
  var low = vec3f(f32(BOUNDS_BIAS));
  var high = -low;
  for (var i = thread.x; i < tally.count; i += threads) {
    if ((particles[i].flags & DEAD) != 0u) { continue; }
    count++;
    granularCount += materials[particles[i].material].isGranular;
    let point = points[i];
    if (isFallingAway(point.position)) { continue; }
    maxSpeed = max(maxSpeed, length(particles[i].velocity));
    let load = saturate(stresses[i].pressure / (point.mass * frame.stiffness));
    sums += vec3f(load, load * load, saturate(particles[i].compression));
    low = min(low, point.position);
    high = max(high, point.position);
  }

  let summary = &report.summary;
  if (thread.x == 0u) { summary.records = tally.count; }
  atomicAdd(&summary.count, count);
  atomicAdd(&summary.granularCount, granularCount);
  atomicMax(&summary.maxSpeed, bitcast<u32>(maxSpeed));
  let means = vec3u(round(sums * (MEAN_SCALE / f32(tally.count))));
  atomicAdd(&summary.load, means.x);
  atomicAdd(&summary.loadSquared, means.y);
  atomicAdd(&summary.compression, means.z);
  let below = vec3u(i32(BOUNDS_BIAS) - vec3i(floor(low)));
  let above = vec3u(i32(BOUNDS_BIAS) + vec3i(ceil(high)));
  atomicMax(&summary.minX, below.x);
  atomicMax(&summary.minY, below.y);
  atomicMax(&summary.minZ, below.z);
  atomicMax(&summary.maxX, above.x);
  atomicMax(&summary.maxY, above.y);
  atomicMax(&summary.maxZ, above.z);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn reportBodies(@builtin(global_invocation_id) thread: vec3u) {
  let b = thread.x;
  if (b >= frame.bodyCount) { return; }
  report.bodies[b] = BodyReport(proxies[b].impulse, proxies[b].lead, proxies[b].offset);
}
