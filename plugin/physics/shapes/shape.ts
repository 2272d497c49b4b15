import { Vector3, type Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Bounds } from "../../math/bounds.js";
import { SHAPE_KINDS, type Geometry } from "../../simulation/boundaries/region.js";
import { Baking } from "../../simulation/bvh/baking.js";
import { boxOf, type Bvh, type Triangles } from "../../simulation/bvh/build.js";

const corner = new Vector3();

/** The geometry of a collider or a drain, in its own coordinates. Any number of them can share one. */
export interface CollisionShape {
  /** Undefined while it is being baked. */
  readonly geometry: Geometry | undefined;
  readonly readyAsync: Promise<unknown>;
  /** The box around it. */
  readonly center: Vector3;
  readonly halfSize: Vector3;
  /** How far its surface lies outside that box, in metres. */
  readonly skin: number;
  /** Distinguishes it from any other shape with the same box. */
  readonly fingerprint: number;
}

/** A collision shape, and its transform relative to whatever carries it. */
export interface PlacedShape {
  readonly shape: CollisionShape;
  readonly matrix: Matrix;
}

export function boxShape(halfSize: Vector3): CollisionShape {
  return primitiveShape({ kind: "box", halfSize }, halfSize);
}

/** A capsule of no length is a sphere. */
export function roundShape(kind: "capsule" | "cylinder", radius: number, halfLength: number): CollisionShape {
  const halfHeight = kind === "capsule" ? halfLength + radius : halfLength;
  return primitiveShape(
    { kind, halfSize: new Vector3(radius, halfLength, 0) },
    new Vector3(radius, halfHeight, radius),
  );
}

export class MeshShape implements CollisionShape {
  geometry: Geometry | undefined;
  readonly readyAsync: Promise<unknown>;
  readonly center: Vector3;
  readonly halfSize: Vector3;
  readonly baking: Baking;

  /** `saved` is a BVH of the same triangles, from a bake file. */
  constructor(
    triangles: Triangles,
    readonly skin = 0,
    saved?: Bvh,
  ) {
    this.baking = new Baking(triangles, saved);
    const { result } = this.baking;
    ({ center: this.center, halfSize: this.halfSize } = boxAround(
      result instanceof Promise ? triangles.positions : [],
    ));
    this.readyAsync =
      result instanceof Promise ? result.then((bvh) => this.take(bvh)) : Promise.resolve(this.take(result));
  }

  get fingerprint(): number {
    return this.baking.fingerprint;
  }

  private take(bvh: Bvh): void {
    const { center, halfSize } = boxOf(bvh);
    this.center.fromArray(center);
    this.halfSize.fromArray(halfSize);
    this.geometry = { kind: "mesh", bvh, skin: this.skin };
  }
}

/** One corner, from 0 to 7, of the box around a shape that a matrix has placed. */
export function cornerOf(
  { center, halfSize }: CollisionShape,
  matrix: Matrix,
  index: number,
  result: Vector3,
): Vector3 {
  result.set(index & 1 ? 1 : -1, index & 2 ? 1 : -1, index & 4 ? 1 : -1);
  return Vector3.TransformCoordinatesToRef(result.multiplyInPlace(halfSize).addInPlace(center), matrix, result);
}

export function boundsOf(shape: CollisionShape, matrix: Matrix, result: Bounds): Bounds {
  result.clear();
  for (let index = 0; index < 8; index++) result.addPoint(cornerOf(shape, matrix, index, corner), shape.skin);
  return result;
}

/** Ignores coordinates that are not finite. */
export function boxAround(positions: ArrayLike<number>): { center: Vector3; halfSize: Vector3 } {
  const ranges = [0, 1, 2].map((axis) => {
    let min = Infinity;
    let max = -Infinity;
    for (let i = axis; i < positions.length; i += 3) {
      if (positions[i] < min && positions[i] > -Infinity) min = positions[i];
      if (positions[i] > max && positions[i] < Infinity) max = positions[i];
    }
    return min <= max ? [min, max] : [0, 0];
  });
  return {
    center: Vector3.FromArray(ranges.map(([min, max]) => (max + min) / 2)),
    halfSize: Vector3.FromArray(ranges.map(([min, max]) => (max - min) / 2)),
  };
}

function primitiveShape(geometry: Geometry, halfSize: Vector3): CollisionShape {
  return {
    geometry,
    readyAsync: Promise.resolve(),
    center: Vector3.Zero(),
    halfSize,
    skin: 0,
    fingerprint: SHAPE_KINDS[geometry.kind],
  };
}
