// Finds where walls cut the grid.

#include "../../simulation/collision/placement.wgsl"
#include "grid.wgsl"

// Keeps a box in a crack from vanishing.
const MIN_REACH = 0.05;
// The least cosine at which a wall is taken to face a node squarely.
const SQUARE_ON = 0.98;

var<storage, read> instances: array<Instance>;
var<storage, read_write> cells: array<Cell>;
var<storage, read_write> faces: array<Face>;

// As `crossingOfMesh`. A primitive is convex, so a step to its nearest tangent plane never passes it.
fn crossingOfPrimitive(instance: Instance, point: vec3f, path: vec3f) -> Crossing {
  var share = 0.0;
  for (var step = 0u; step < 6u && share < 1.0; step++) {
    let surface = primitiveSurface(instance.kind, instance.halfSize, point + share * path);
    if (surface.distance < 0.01) { return Crossing(surface.normal, share); }
    share += surface.distance / max(-dot(path, surface.normal), 1e-6);
  }
  return Crossing(vec3f(0.0), 1.0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn cutCells(@builtin(global_invocation_id) thread: vec3u) {
  let n = thread.x;
  if (n >= gas.window.count) { return; }
  let position = positionOf(placeIn(gas.window, n));
  var shares = array(1.0, 1.0, 1.0, 1.0, 1.0, 1.0);
  var cell = Cell();
  for (var index = nextInstanceNear(position, 0u); index < frame.instanceCount; index = nextInstanceNear(position, index + 1u)) {
    let instance = instances[index];
    if (instance.drainAccount != 0u) { continue; }
    let view = viewOf(index, position);
    let distance = surfaceOf(instance, view.point, NODE_GAP).distance;
    if (distance >= NODE_GAP) { continue; }
    // Nodes deeper in a mesh are taken for air, but these seal them off.
    if (distance < 0.0 || (instance.kind == MESH && isInsideMesh(instance, view.point))) { cell.isSolid = 1u; }
    for (var side = 0u; side < 6u && cell.isSolid == 0u; side++) {
      let path = unrotate(view.rotation, NODE_GAP * wayTo(side));
      var crossing: Crossing;
      if (instance.kind == MESH) { crossing = crossingOfMesh(instance, view.point, path); } else { crossing = crossingOfPrimitive(instance, view.point, path); }
      if (crossing.share >= shares[side]) { continue; }
      shares[side] = crossing.share;
      faces[6u * n + side] = Face(instance.body, pack4x8snorm(vec4f(rotate(view.rotation, crossing.normal), 0.0)));
      cell.cuts |= 1u << side;
      cell.isAskew |= u32(abs(dot(crossing.normal, path)) < SQUARE_ON * NODE_GAP);
    }
  }
  for (var side = 0u; side < 6u; side++) { shares[side] = max(NODE_GAP * select(0.5, shares[side], has(cell.cuts, side)), MIN_REACH); }
  cell.back = vec3f(shares[0], shares[2], shares[4]);
  cell.forward = vec3f(shares[1], shares[3], shares[5]);
  cells[n] = cell;
}
