// Finishes each vertex from the particles around it: sets its normal, colour and froth, and keeps it in front of walls.

#include "../../simulation/include/attributes.wgsl"
#include "../../simulation/include/kernel.wgsl"
#include "../../simulation/neighbours/neighbours.wgsl"
#include "surface.wgsl"

// The mesh stays this far in front of a wall, so that it never shows through a thin one.
const WALL_GAP = 0.03;
// The fraction of its height that a lone drop loses when it lies on a wall.
const PUDDLE_FLATNESS = 0.7;
// Slopes below these are noise from the particles' packing, and are flattened: x in a still pool, y in moving liquid.
const NOISE_SLOPE = vec2f(0.16, 0.07);

var<storage, read> points: array<Point>;
var<storage, read> particles: array<Particle>;
var<storage, read> neighbours: array<u32>;
var<storage, read> contacts: array<Contact>;
var<storage, read> droplets: array<Droplet>;
var<storage, read_write> surfaceCounts: Counts;
var<storage, read_write> vertices: array<Vertex>;
// Indexed by slot: each particle's own colour, and the bits of its glow. It has one row unless the world has scalars.
var<storage, read> tints: array<vec2u>;

struct Blend {
  normal: vec3f,
  weight: f32,
  color: vec4f,
  // Bulk, froth, agitation and glow.
  traits: vec4f,
  // The field's gradient and value. They are complete only in thin parts, where one neighbour list covers everything.
  field: vec4f,
}

fn add(blend: ptr<function, Blend>, j: u32, position: vec3f) {
  if (droplets[j].weight == 0.0) { return; }
  let offset = droplets[j].position - position;
  let nearness = max(1.0 - dot(offset, offset) / (SUPPORT * SUPPORT), 0.0);
  let weight = nearness * nearness + 1e-5;
  let material = materials[particles[j].material];
  // A thick liquid has no fine ripples.
  let agitation =
    saturate(length(particles[j].velocity) / frame.recoverySpeed) / (1.0 + material.viscosity / material.mass);
  blend.normal += weight * droplets[j].normal;
  blend.field += droplets[j].weight * falloffSlope(droplets[j], -offset);
  blend.weight += weight;
  var tint = vec2u(material.color, 0u);
  if (arrayLength(&tints) > 1u) { tint = tints[particles[j].slot - 1u]; }
  let froth = f32(material.hasShear == 0u) * frothOf(j);
  blend.color += weight * unpack4x8unorm(tint.x);
  blend.traits += weight * vec4f(droplets[j].bulk, froth, agitation, bitcast<f32>(tint.y));
}

fn blendAround(i: u32, position: vec3f) -> Blend {
  var sum = Blend();
  add(&sum, i, position);
  for (var entry = 0u; entry < particles[i].neighbourCount; entry++) { add(&sum, neighbourOf(i, entry), position); }
  return Blend(sum.normal / sum.weight, 1.0, sum.color / sum.weight, sum.traits / sum.weight, sum.field);
}

fn levelled(normal: vec3f, agitation: f32) -> vec3f {
  if (dot(normal, frame.down) >= 0.0) { return normal; }
  let slope = normal - dot(normal, frame.down) * frame.down;
  let noise = mix(NOISE_SLOPE.x, NOISE_SLOPE.y, smoothstep(0.03, 0.2, agitation));
  return direction(normal - slope * (noise * noise / (noise * noise + dot(slope, slope))));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn shadeVertices(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= min(atomicLoad(&surfaceCounts.vertices), surfaceSizes.maxVertices)) { return; }
  let vertex = vertices[thread.x];
  let i = particleOf(vertex);
  var position = vec3f(vertex.x, vertex.y, vertex.z);
  var facing = vec3f(unpack2x16snorm(vertex.normalXY), unpack2x16snorm(vertex.normalZ).x);
  let blend = blendAround(i, position);
  let bulk = blend.traits.x;

  // The grid is too coarse for a drop, so a step of Newton's method rounds it.
  let thinness = 1.0 - smoothstep(0.2, 0.8, bulk);
  let error = (LEVEL - blend.field.w) / (length(blend.field.xyz) + 0.1);
  position += thinness * clamp(error, -0.3, 0.3) * direction(blend.field.xyz);
  facing = mix(facing, -direction(blend.field.xyz), thinness);

  for (var k = particles[i].contactCount; k > 0u; k--) {
    let contact = contacts[listIndex(i, k - 1u)];
    let height = max(contact.gap, 0.0) + dot(position - points[i].position, contact.normal);
    let flatness = select(0.0, PUDDLE_FLATNESS * (1.0 - bulk) * puddleFactor(contact), k == 1u);
    position += (max((1.0 - flatness) * height, WALL_GAP) - height) * contact.normal;
    facing += select(1.5 * flatness, -2.0 * saturate(-height / 0.3), height < 0.0 && flatness == 0.0) * contact.normal;
  }

  // The normal blended from the particles is smoother, but is meaningless in thin parts and on faces against walls.
  let agreement = smoothstep(-0.1, 0.3, dot(blend.normal, facing));
  let trust = agreement * smoothstep(0.3, 0.7, length(blend.normal)) * smoothstep(0.3, 0.9, bulk);
  let normal = levelled(direction(mix(facing, direction(blend.normal), trust)), blend.traits.z);
  vertices[thread.x] =
    packVertex(frame.spacing * position, normal, pack4x8unorm(blend.color), pack4x8unorm(blend.traits));
}
