import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { frameAlong } from "./fit.js";
import { roundShape, type PlacedShape } from "./shape.js";

/** A vertex counts towards the capsule of each bone that has at least this weight on it. */
const MIN_WEIGHT = 0.3;

export interface BoneShape extends PlacedShape {
  /** Its index in the skeleton's matrices. */
  readonly bone: number;
}

export function isSkinned(mesh: AbstractMesh): boolean {
  return mesh.skeleton !== null && mesh.isVerticesDataPresent("matricesWeights");
}

/** Fits a capsule to the vertices of each bone, in the mesh's bind pose. */
export function boneShapesOf(mesh: AbstractMesh): BoneShape[] {
  const positions = mesh.getVerticesData("position") ?? [];
  const bones = mesh.getVerticesData("matricesIndices") ?? [];
  const weights = mesh.getVerticesData("matricesWeights") ?? [];
  const pointsByBone = new Map<number, Vector3[]>();
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] < MIN_WEIGHT) continue;
    const points = pointsByBone.get(bones[i]) ?? [];
    points.push(Vector3.FromArray(positions, 3 * (i >> 2)));
    pointsByBone.set(bones[i], points);
  }
  return [...pointsByBone].map(([bone, points]) => ({ bone, ...capsuleAround(points) }));
}

/** The matrix from a bone's capsule to world space, in the skeleton's current pose. */
export function boneMatrix(mesh: AbstractMesh, { bone, matrix }: BoneShape, result: Matrix): Matrix {
  const matrices = mesh.skeleton?.getTransformMatrices(mesh);
  const skinning = matrices ? Matrix.FromArrayToRef(matrices, 16 * bone, result) : Matrix.IdentityReadOnly;
  return matrix.multiplyToRef(skinning, result).multiplyToRef(mesh.computeWorldMatrix(true), result);
}

function capsuleAround(points: Vector3[]): PlacedShape {
  const mean = points.reduce((sum, point) => sum.addInPlace(point), Vector3.Zero()).scaleInPlace(1 / points.length);
  const arms = points.map((point) => point.subtract(mean));

  // The direction in which the points spread most, by power iteration.
  let axis = new Vector3(0.3, 0.8, 0.5);
  for (let iteration = 0; iteration < 16; iteration++) {
    const next = Vector3.Zero();
    for (const arm of arms) arm.scaleAndAddToRef(Vector3.Dot(arm, axis), next);
    if (next.lengthSquared() > 0) axis = next.normalize();
  }
  axis.normalize();
  const heights = arms.map((arm) => Vector3.Dot(arm, axis));
  const low = heights.reduce((a, b) => Math.min(a, b));
  const high = heights.reduce((a, b) => Math.max(a, b));
  const radius = Math.sqrt(arms.reduce((sum, arm) => sum + Vector3.Cross(arm, axis).lengthSquared(), 0) / arms.length);
  // The round ends reach a little past the points, so that capsules overlap at the joints.
  return {
    shape: roundShape("capsule", radius, Math.max((high - low - radius) / 2, 0)),
    matrix: frameAlong(mean.add(axis.scale((low + high) / 2)), axis),
  };
}
