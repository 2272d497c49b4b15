// Grains collide with the surfaces that their particle has found.

#include "grain.wgsl"

// The share of a grain's sliding that a wall takes away, for each unit of speed with which the grain hits it.
const GRAIN_FRICTION = 1.0;

// A particle's contacts, nearest first. Those that it lacks are far away.
struct Walls {
  normals: mat4x3f,
  // From the particle to where a grain's centre may come.
  room: vec4f,
}

var<storage, read> particles: array<Particle>;
var<storage, read> contacts: array<Contact>;

fn wallsOf(i: u32) -> Walls {
  var walls = Walls(mat4x3f(), vec4f(INFINITY));
  for (var k = 0u; k < particles[i].contactCount; k++) {
    walls.normals[k] = contacts[listIndex(i, k)].normal;
    walls.room[k] = contacts[listIndex(i, k)].gap - GRAIN_CLEARANCE;
  }
  return walls;
}

fn heightsOver(walls: Walls, offset: vec3f) -> vec4f {
  return walls.room + offset * walls.normals;
}

// Folds a new grain back out of the walls, which leaves no crust on them.
fn folded(walls: Walls, wanted: vec3f) -> vec3f {
  return wanted - 2.0 * (walls.normals * min(heightsOver(walls, wanted), vec4f(0.0)));
}

// A short way to a place that is clear of every wall. It takes the deepest wall at each step.
fn wayOut(walls: Walls, offset: vec3f) -> vec3f {
  var way = vec3f(0.0);
  var depths = -heightsOver(walls, offset);
  for (var step = 0u; step < 2u * MAX_CONTACTS && any(depths > vec4f(1e-4)); step++) {
    let deepest = max(max(depths.x, depths.y), max(depths.z, depths.w));
    // Ties go to the first.
    let isDeepest = depths == vec4f(deepest);
    let n = walls.normals;
    way += deepest * select(select(select(n[3], n[2], isDeepest.z), n[1], isDeepest.y), n[0], isDeepest.x);
    depths = -heightsOver(walls, offset + way);
  }
  return way;
}

// Stops a grain that has moved from `start` into a wall.
fn collided(walls: Walls, grain: Grain, start: vec3f) -> Grain {
  let way = wayOut(walls, grain.offset);
  let normal = direction(way);
  let path = grain.offset - start;
  let slide = path - dot(path, normal) * normal;
  let grip = min(GRAIN_FRICTION * dot(way, normal) * inverseSqrt(dot(slide, slide) + 1e-12), 1.0);
  return Grain(grain.offset + way - grip * slide, (1.0 - grip) * (grain.velocity - dot(grain.velocity, normal) * normal));
}
