// Exact signed distance to primitives and triangles. `point` is always the query point, in the shape's frame.

// The kinds of shape.
const BOX = 0u;
const CAPSULE = 1u;
const CYLINDER = 2u;
const MESH = 3u;

struct Surface {
  // Points out of a solid, or towards the query point for an open sheet.
  normal: vec3f,
  distance: f32,
  // Whether the shape is flat there, so that this plane is its own and not a tangent.
  isFace: bool,
}

fn surfaceAlong(offset: vec3f, fallback: vec3f) -> Surface {
  let distance = length(offset);
  if (distance < 1e-6) { return Surface(fallback, 0.0, false); }
  return Surface(offset / distance, distance, false);
}

fn boxSurface(point: vec3f, halfSize: vec3f) -> Surface {
  let side = select(vec3f(-1.0), vec3f(1.0), point >= vec3f(0.0));
  let excess = abs(point) - halfSize;
  let deepest = max(excess.x, max(excess.y, excess.z));
  if (deepest > 1e-6) {
    let outside = surfaceAlong(side * max(excess, vec3f(0.0)), side);
    return Surface(outside.normal, outside.distance, outside.distance < deepest + 1e-5);
  }
  if (deepest == excess.y) { return Surface(vec3f(0.0, side.y, 0.0), deepest, false); }
  if (deepest == excess.x) { return Surface(vec3f(side.x, 0.0, 0.0), deepest, false); }
  return Surface(vec3f(0.0, 0.0, side.z), deepest, false);
}

// A sphere is a capsule of no length.
fn capsuleSurface(point: vec3f, radius: f32, halfLength: f32) -> Surface {
  let axis = surfaceAlong(point - vec3f(0.0, clamp(point.y, -halfLength, halfLength), 0.0), vec3f(1.0, 0.0, 0.0));
  return Surface(axis.normal, axis.distance - radius, false);
}

// In the plane through its axis and the point, a cylinder is a box.
fn cylinderSurface(point: vec3f, radius: f32, halfLength: f32) -> Surface {
  let outward = surfaceAlong(point * vec3f(1.0, 0.0, 1.0), vec3f(1.0, 0.0, 0.0));
  let section = boxSurface(vec3f(outward.distance, point.y, 0.0), vec3f(radius, halfLength, 1e9));
  let normal = outward.normal * section.normal.x + vec3f(0.0, section.normal.y, 0.0);
  return Surface(normal, section.distance, section.isFace && section.normal.x == 0.0);
}

fn primitiveSurface(kind: u32, halfSize: vec3f, point: vec3f) -> Surface {
  if (kind == BOX) { return boxSurface(point, halfSize); }
  if (kind == CAPSULE) { return capsuleSurface(point, halfSize.x, halfSize.y); }
  return cylinderSurface(point, halfSize.x, halfSize.y);
}

// Its corners are relative to the query point.
struct Triangle {
  a: vec3f,
  b: vec3f,
  c: vec3f,
}

fn nearestOnEdge(start: vec3f, end: vec3f) -> vec3f {
  let edge = end - start;
  return start + edge * saturate(-dot(start, edge) / max(dot(edge, edge), 1e-20));
}

fn shorter(a: vec3f, b: vec3f) -> vec3f {
  return select(b, a, dot(a, a) < dot(b, b));
}

// Unnormalised barycentric coordinates of where the line through the query point along `direction` meets the triangle.
fn edgeSides(triangle: Triangle, direction: vec3f) -> vec3f {
  return vec3f(
    dot(direction, cross(triangle.a, triangle.b - triangle.a)),
    dot(direction, cross(triangle.b, triangle.c - triangle.b)),
    dot(direction, cross(triangle.c, triangle.a - triangle.c))
  );
}

fn faceOf(triangle: Triangle) -> vec3f {
  return cross(triangle.b - triangle.a, triangle.c - triangle.a);
}

fn planeOf(triangle: Triangle, normal: vec3f) -> Surface {
  let height = -dot(normal, triangle.a);
  return Surface(select(-normal, normal, height >= 0.0), abs(height), true);
}

fn triangleSurface(triangle: Triangle) -> Surface {
  let face = surfaceAlong(faceOf(triangle), vec3f(0.0, 1.0, 0.0));
  if (face.distance > 0.0 && all(edgeSides(triangle, face.normal) >= vec3f(0.0))) {
    return planeOf(triangle, face.normal);
  }
  let nearest = shorter(
    nearestOnEdge(triangle.a, triangle.b),
    shorter(nearestOnEdge(triangle.b, triangle.c), nearestOnEdge(triangle.c, triangle.a))
  );
  return surfaceAlong(-nearest, face.normal);
}
