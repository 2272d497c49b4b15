import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { ShapeType } from "../bodies/engine.js";
import { boxAround, boxShape, roundShape, type PlacedShape } from "./shape.js";

/** How far a vertex may be from a fitted sphere, capsule or cylinder, as a share of its radius. */
const TOLERANCE = 0.02;

/**
 * Finds the primitive of a given type whose core has these vertices, and grows it by `skin`.
 * Returns undefined if there is none, as for a sphere that has been squashed.
 */
export function fitPrimitive(type: number, positions: ArrayLike<number>, skin: number): PlacedShape | undefined {
  if (type > ShapeType.box) return undefined;
  const { center } = boxAround(positions);
  const points = Array.from({ length: positions.length / 3 }, (_, i) =>
    Vector3.FromArray(positions, 3 * i).subtractInPlace(center),
  );
  if (type === ShapeType.box) return fitBox(points, center, skin);

  const farthest = points.reduce((a, b) => (a.lengthSquared() >= b.lengthSquared() ? a : b));
  const firstHalf = points.slice(0, points.length / 2).reduce((sum, point) => sum.addInPlace(point), Vector3.Zero());
  for (const axis of [Vector3.Up(), Vector3.Right(), Vector3.Forward(), firstHalf, farthest]) {
    const fit = fitRound(type, points, axis.normalizeToNew(), skin);
    if (fit) return { shape: fit, matrix: frameAlong(center, axis) };
  }
  return undefined;
}

/** Havok numbers a box's corners by three bits, one for each axis. */
function fitBox(points: Vector3[], center: Vector3, skin: number): PlacedShape | undefined {
  if (points.length !== 8) return undefined;
  // The shortest edge may have no length, so its direction comes from the other two.
  const [long, middle] = [1, 2, 4]
    .map((bit) => points[0].subtract(points[bit]))
    .sort((a, b) => b.length() - a.length());
  const across = middle.length() > 1e-4 * long.length() ? middle : perpendicularTo(long);
  const matrix = frameAlong(center, long, across);
  const inverse = matrix.transpose();
  const corners = points.map((point) => {
    const { x, y, z } = Vector3.TransformNormal(point, inverse);
    return new Vector3(Math.abs(x), Math.abs(y), Math.abs(z));
  });
  const halfSize = corners.reduce((a, b) => Vector3.Maximize(a, b));
  const isBox = corners.every((corner) => Vector3.Distance(corner, halfSize) <= 1e-4 * halfSize.y);
  return isBox ? { shape: boxShape(halfSize.addInPlaceFromFloats(skin, skin, skin)), matrix } : undefined;
}

function fitRound(type: number, points: Vector3[], axis: Vector3, skin: number): PlacedShape["shape"] | undefined {
  const heights = points.map((point) => Math.abs(Vector3.Dot(point, axis)));
  const radii = points.map((point) => Vector3.Cross(point, axis).length());
  const height = Math.max(...heights);
  const radius = Math.max(...radii);
  const isNear = (a: number, b: number): boolean => Math.abs(a - b) < TOLERANCE * radius;

  if (type === ShapeType.cylinder) {
    const fits = heights.every((h, i) => isNear(h, height) && isNear(radii[i], radius));
    return fits ? roundShape("cylinder", radius + skin, height + skin) : undefined;
  }
  const halfLength = type === ShapeType.sphere ? 0 : Math.max(height - radius, 0);
  const fits = heights.every((h, i) => isNear(Math.hypot(Math.max(h - halfLength, 0), radii[i]), radius));
  return fits ? roundShape("capsule", radius, halfLength) : undefined;
}

function perpendicularTo(axis: Vector3): Vector3 {
  return Vector3.Cross(axis, Math.abs(axis.x) < 0.5 * axis.length() ? Vector3.Right() : Vector3.Up());
}

/** A rigid frame with Y along `up` and X as near to `across` as that allows. */
export function frameAlong(origin: Vector3, up: Vector3, across = perpendicularTo(up)): Matrix {
  const y = up.normalizeToNew();
  const z = Vector3.Cross(across, y).normalize();
  const frame = new Matrix();
  Matrix.FromXYZAxesToRef(Vector3.Cross(y, z), y, z, frame);
  return frame.setTranslation(origin);
}
