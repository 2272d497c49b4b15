// Finds where walls cut the grid.

#include "../../simulation/collision/placement.wgsl"
#include "grid.wgsl"

// The least that a node's box reaches to each side, so that a box in a narrow gap keeps some volume.
const MIN_REACH = 0.05;
// A wall counts as perpendicular to a grid line when the cosine between the line and its normal is at least this.
const PERPENDICULAR_COSINE = 0.98;

var<storage, read> instances: array<Instance>;
var<storage, read_write> cells: array<Cell>;
var<storage, read_write> faces: array<Face>;

// Like `crossingOfMesh`, for a primitive. That is convex, so a step to its nearest tangent plane never overshoots.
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
  for (var index = nextInstanceNear(position, 0u); index < frame.instanceCount;
       index = nextInstanceNear(position, index + 1u)) {
    let instance = instances[index];
    if (instance.drainAccount != 0u) { continue; }
    let view = viewOf(index, position);
    let distance = surfaceOf(instance, view.point, NODE_GAP).distance;
    if (distance >= NODE_GAP) { continue; }
    // Nodes deeper in a mesh are treated as air, but the solid nodes near its surface seal them off.
    if (distance < 0.0 || (instance.kind == MESH && isInsideMesh(instance, view.point))) { cell.isSolid = 1u; }
    for (var side = 0u; side < 6u && cell.isSolid == 0u; side++) {
      let path = unrotate(view.rotation, NODE_GAP * directionTo(side));
      var crossing: Crossing;
      if (instance.kind == MESH) {
        crossing = crossingOfMesh(instance, view.point, path);
      } else {
        crossing = crossingOfPrimitive(instance, view.point, path);
      }
      if (crossing.share >= shares[side]) { continue; }
      shares[side] = crossing.share;
      faces[6u * n + side] = Face(instance.body, pack4x8snorm(vec4f(rotate(view.rotation, crossing.normal), 0.0)));
      cell.cuts |= 1u << side;
      cell.isAskew |= u32(abs(dot(crossing.normal, path)) < PERPENDICULAR_COSINE * NODE_GAP);
    }
  }
  for (var side = 0u; side < 6u; side++) {
    shares[side] = max(NODE_GAP * select(0.5, shares[side], has(cell.cuts, side)), MIN_REACH);
  }
  cell.back = vec3f(shares[0], shares[2], shares[4]);
  cell.forward = vec3f(shares[1], shares[3], shares[5]);
  cells[n] = cell;
}
