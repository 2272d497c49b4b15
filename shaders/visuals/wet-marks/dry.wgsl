// Lays each new tile on its collider, dries every tile, and writes the mesh of those that are still wet.

#include "../../simulation/collision/nearest.wgsl"
#include "../../simulation/include/draw.wgsl"
#include "tiles.wgsl"

struct MarkVertex {
  // In spacings, in the body's frame.
  x: f32,
  y: f32,
  z: f32,
  // Three signed shorts.
  normalXY: u32,
  normalZ: u32,
  // Four signed shorts: the life, the life that resting liquid holds it at, and the mark's low and high parts.
  lives: u32,
  mark: u32,
}

var<storage, read_write> markVertices: array<MarkVertex>;
var<storage, read_write> markIndices: array<u32>;
// The first is the mesh's draw. The second holds the vertex count.
var<storage, read_write> markDraw: array<Draw, 2>;

fn lay(index: u32) {
  let body = tiles[index].body;
  let normal = rotate(proxies[body].rotation, tiles[index].normal);
  for (var k = 0u; k < 4u; k++) {
    tiles[index].corners[k] = toBody(body, footNear(Foot(fromBody(body, tiles[index].corners[k]), normal), body).position);
  }
  tiles[index].isLaid = 1u;
}

fn emit(index: u32, lives: vec4f, soaking: vec4f) {
  let first = atomicAdd(&markDraw[1].elements, 4u);
  atomicAdd(&markDraw[0].elements, 6u);
  let normal = tiles[index].normal;
  let packedNormal = vec2u(pack2x16snorm(normal.xy), pack2x16snorm(vec2f(normal.z, 0.0)));
  let mark = (tiles[index].mark % MAX_MARKED) | ((tiles[index].mark / MAX_MARKED) << 16u);
  for (var k = 0u; k < 4u; k++) {
    let p = tiles[index].corners[k];
    let life = pack2x16snorm(vec2f(lives[k], soaking[k]) - 1.0);
    markVertices[first + k] = MarkVertex(p.x, p.y, p.z, packedNormal.x, packedNormal.y, life, mark);
  }
  // Wound as Babylon's own meshes are.
  var order = array(0u, 2u, 1u, 1u, 2u, 3u);
  for (var k = 0u; k < 6u; k++) { markIndices[first / 4u * 6u + k] = first + order[k]; }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn dryTiles(@builtin(global_invocation_id) thread: vec3u) {
  let index = thread.x;
  if (index >= arrayLength(&tiles) || atomicLoad(&tiles[index].key) == 0u) { return; }
  var soaking: vec4f;
  for (var k = 0u; k < 4u; k++) { soaking[k] = f32(atomicExchange(&tiles[index].soaking[k], 0u)) / SOAKING_SCALE; }
  let lives = max(tiles[index].lives - marking.drying, soaking);
  if (all(lives <= vec4f(1.0))) {
    atomicStore(&tiles[index].key, 0u);
    tiles[index].lives = vec4f(0.0);
    tiles[index].isLaid = 0u;
    return;
  }
  tiles[index].lives = lives;
  if (tiles[index].isLaid == 0u) { lay(index); }
  emit(index, lives, soaking);
}
