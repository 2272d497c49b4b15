import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Bvh } from "../../simulation/bvh/build.js";
import type { CollisionShape } from "./shape.js";

/** A mesh is sampled at no more corners than this. */
const MAX_SAMPLES = 2048;

const transposed = new Matrix();
const local = new Vector3();
const extremesByBvh = new WeakMap<Bvh, Vector3[]>();

/** The point of a placed shape that lies farthest along a direction. For a mesh it is approximate. */
export function farthestPointOf(
  { geometry }: CollisionShape,
  matrix: Matrix,
  direction: Vector3,
  result: Vector3,
): Vector3 {
  Vector3.TransformNormalToRef(direction, matrix.transposeToRef(transposed), local).normalize();
  const signs = [local.x, local.y, local.z].map((component) => (component < 0 ? -1 : 1));
  if (geometry?.kind === "mesh") {
    result.copyFrom(farthestOf(extremesOf(geometry.bvh), local));
  } else if (geometry?.kind === "box") {
    const { x, y, z } = geometry.halfSize;
    result.set(signs[0] * x, signs[1] * y, signs[2] * z);
  } else if (geometry) {
    result.set(local.x, geometry.kind === "capsule" ? local.y : 0, local.z).normalize();
    result.scaleInPlace(geometry.halfSize.x).y += signs[1] * geometry.halfSize.y;
  }
  return Vector3.TransformCoordinatesToRef(result, matrix, result);
}

function farthestOf(points: Vector3[], direction: Vector3): Vector3 {
  return points.reduce(
    (best, point) => (point.dot(direction) > best.dot(direction) ? point : best),
    points[0] ?? Vector3.ZeroReadOnly,
  );
}

/** A mesh's farthest corners along the 26 directions from the middle of a cube to its faces, edges and corners. */
function extremesOf(bvh: Bvh): Vector3[] {
  let extremes = extremesByBvh.get(bvh);
  if (extremes) return extremes;
  const floats = new Float32Array(bvh.words.buffer, bvh.words.byteOffset, bvh.words.length).subarray(8 * bvh.nodeCount);
  const stride = 4 * Math.ceil(floats.length / 4 / MAX_SAMPLES);
  const corners = Array.from({ length: floats.length / stride }, (_, i) => Vector3.FromArray(floats, i * stride));
  extremes = [...Array(27).keys()]
    .map((i) => new Vector3((i % 3) - 1, (Math.floor(i / 3) % 3) - 1, Math.floor(i / 9) - 1))
    .map((direction) => farthestOf(corners, direction));
  extremesByBvh.set(bvh, extremes);
  return extremes;
}
