// Liquid is drawn as a mesh. Each particle is a droplet that adds to a field on a sparse grid, and the mesh is an
// isosurface of that field, found by surface nets (Gibson 1998). docs/rendering.md has the reasons.

#include "../../simulation/include/draw.wgsl"
#include "../../simulation/include/particle.wgsl"

// The isovalue. The field is 1 inside the liquid.
const LEVEL = 0.5;

struct Sizes {
  // The distance between the grid's nodes.
  cell: f32,
  maxBlocks: u32,
  maxVertices: u32,
  maxIndices: u32,
}

// What a build of the mesh requested, which may exceed the limits in `Sizes`.
struct Counts {
  blocks: atomic<u32>,
  vertices: atomic<u32>,
  indices: atomic<u32>,
}

struct Droplet {
  position: vec3f,
  // Its weight in the field, or 0 for a particle that is not drawn as liquid.
  weight: f32,
  // Points out of the free surface. Its length is about 1 there, and falls to zero below it.
  outward: vec3f,
  // From 0 in a drop or a thin stream to 1 in a body of liquid.
  bulk: f32,
  // `outward`, averaged over the neighbours.
  normal: vec3f,
  // Whether the mesh may pass near it.
  isOuter: u32,
  // The droplet is a spheroid. `axis` is its semi-axis of symmetry, and `radius` its equatorial radius.
  axis: vec3f,
  radius: f32,
}

struct Vertex {
  x: f32,
  y: f32,
  z: f32,
  // Three signed shorts.
  normalXY: u32,
  normalZ: u32,
  // Bytes: sRGB and opacity.
  color: u32,
  // Bytes: bulk, froth, agitation and glow.
  traits: u32,
}

var<uniform> sorted: Sorted;
var<uniform> surfaceSizes: Sizes;

// Applies the spheroid's metric tensor to an offset: dot(offset, metric(droplet, offset)) is 1 on its surface.
fn metric(droplet: Droplet, offset: vec3f) -> vec3f {
  let axisSquared = dot(droplet.axis, droplet.axis);
  let along = droplet.axis * (dot(offset, droplet.axis) / axisSquared);
  return along / axisSquared + (offset - along) / (droplet.radius * droplet.radius);
}

// A droplet's contribution to the field at an offset from it, before its weight is applied.
fn falloff(droplet: Droplet, offset: vec3f) -> f32 {
  let base = max(1.0 - dot(offset, metric(droplet, offset)), 0.0);
  return base * base * base;
}

// The gradient of `falloff`, and its value.
fn falloffSlope(droplet: Droplet, offset: vec3f) -> vec4f {
  let scaled = metric(droplet, offset);
  let base = max(1.0 - dot(offset, scaled), 0.0);
  return base * base * vec4f(-6.0 * scaled, base);
}

// How far a particle counts as a puddle on its nearest wall, from 0 to 1. On a steep wall it runs down, and does not.
fn puddleFactor(nearest: Contact) -> f32 {
  return (1.0 - smoothstep(0.6, 1.0, nearest.gap)) * smoothstep(0.3, 0.7, -dot(nearest.normal, frame.down));
}

// Half the size of the box around a droplet.
fn extentOf(droplet: Droplet) -> vec3f {
  let squares = droplet.axis * droplet.axis;
  return sqrt(squares + droplet.radius * droplet.radius * saturate(1.0 - squares / dot(droplet.axis, droplet.axis)));
}

// The fraction of the field that remains at a height above a wall, given that there are no droplets behind the wall.
// Dividing by it keeps a pool level right up to its sides.
fn shareBeforeWall(droplet: Droplet, contact: Contact, height: f32) -> f32 {
  const BLUR = 1.35;
  return mix(1.0, smoothstep(-BLUR, BLUR, max(height, 0.0)), droplet.bulk * contact.weight);
}

// A vertex that is yet to be shaded. It holds the particle nearest to it in place of a colour.
fn unshadedVertex(position: vec3f, normal: vec3f, particle: u32) -> Vertex {
  return packVertex(position, normal, particle, 0u);
}

fn particleOf(unshaded: Vertex) -> u32 {
  return unshaded.color;
}

fn packVertex(position: vec3f, normal: vec3f, color: u32, traits: u32) -> Vertex {
  return Vertex(
    position.x, position.y, position.z, pack2x16snorm(normal.xy), pack2x16snorm(vec2f(normal.z, 0.0)), color, traits
  );
}

