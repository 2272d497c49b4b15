// Finishes each vertex from the particles around it: its normal, colour and froth, and its place against walls.

#include "../../simulation/include/kernel.wgsl"
#include "surface.wgsl"

// The mesh stays this far in front of a wall, so that it never shows through a thin one.
const WALL_GAP = 0.03;
// Slopes as slight as this come from the packing of the particles, and a pool that has them is flat.
const NOISE_SLOPE = 0.07;

@group(0) @binding(4) var<storage, read> points: array<Point>;
@group(0) @binding(5) var<storage, read> particles: array<Particle>;
@group(0) @binding(6) var<storage, read> neighbours: array<u32>;
@group(0) @binding(7) var<storage, read> contacts: array<Contact>;
@group(0) @binding(8) var<storage, read> droplets: array<Droplet>;
@group(0) @binding(9) var<storage, read_write> surfaceCounts: Counts;
@group(0) @binding(10) var<storage, read_write> vertices: array<Vertex>;

struct Blend {
  normal: vec3f,
  weight: f32,
  color: vec4f,
  // Bulk, froth and agitation.
  traits: vec3f,
}

fn add(blend: ptr<function, Blend>, j: u32, position: vec3f) {
  if (droplets[j].weight == 0.0) { return; }
  let offset = droplets[j].position - position;
  let nearness = max(1.0 - dot(offset, offset) / (SUPPORT * SUPPORT), 0.0);
  let weight = nearness * nearness + 1e-5;
  let agitation = saturate(length(particles[j].velocity) / frame.recoverySpeed);
  blend.normal += weight * droplets[j].normal;
  blend.weight += weight;
  blend.color += weight * unpack4x8unorm(materials[particles[j].material].color);
  blend.traits += weight * vec3f(droplets[j].bulk, particles[j].churn, agitation);
}

fn blendAround(i: u32, position: vec3f) -> Blend {
  var sum = Blend();
  add(&sum, i, position);
  let list = listOf(i, particles[i].neighbourCount);
  for (var entry = list.begin; entry < list.end; entry += list.stride) { add(&sum, neighbours[entry], position); }
  return Blend(sum.normal / sum.weight, 1.0, sum.color / sum.weight, sum.traits / sum.weight);
}

fn levelled(normal: vec3f) -> vec3f {
  let slope = normal - dot(normal, frame.down) * frame.down;
  let steepness = dot(slope, slope);
  let isOnTop = dot(normal, frame.down) < 0.0;
  return direction(normal - select(0.0, NOISE_SLOPE * NOISE_SLOPE / (NOISE_SLOPE * NOISE_SLOPE + steepness), isOnTop) * slope);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn shadeVertices(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= min(atomicLoad(&surfaceCounts.vertices), surfaceSizes.maxVertices)) { return; }
  let vertex = vertices[thread.x];
  let i = vertex.color;
  var position = vec3f(vertex.x, vertex.y, vertex.z);
  var facing = vec3f(unpack2x16snorm(vertex.normalXY), unpack2x16snorm(vertex.normalZ).x);
  for (var k = particles[i].contactCount; k > 0u; k--) {
    let contact = contacts[listIndex(i, k - 1u)];
    let height = max(contact.gap, 0.0) + dot(position - points[i].position, contact.normal);
    position += max(WALL_GAP - height, 0.0) * contact.normal;
  }

  // The particles' normal is the smoother, but says nothing of thin parts or of the faces that lie against walls.
  let blend = blendAround(i, position);
  let agreement = smoothstep(-0.1, 0.3, dot(blend.normal, facing));
  let trust = agreement * smoothstep(0.3, 0.7, length(blend.normal)) * smoothstep(0.3, 0.9, blend.traits.x);
  let normal = levelled(direction(mix(facing, direction(blend.normal), trust)));
  vertices[thread.x] = packVertex(frame.spacing * position, normal, pack4x8unorm(blend.color), pack4x8unorm(vec4f(blend.traits, 0.0)));
}
