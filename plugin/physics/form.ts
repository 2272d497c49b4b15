import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Baking, type Triangles } from "../simulation/bake.js";
import type { PartShape } from "../simulation/boundaries.js";
import { Bounds } from "../simulation/bounds.js";

/** The geometry of a collider or a drain, in its own coordinates. Any number of them can share one. */
export interface Form {
  /** Undefined while it is being baked. */
  readonly shape: PartShape | undefined;
  readonly readyAsync: Promise<void>;
  /** The box around it. */
  readonly center: Vector3;
  readonly halfSize: Vector3;
  /** How far its surface lies outside that box, in metres. */
  readonly skin: number;
}

/** A form, and where it is on whatever carries it. */
export interface PlacedForm {
  readonly form: Form;
  readonly matrix: Matrix;
}

export function boxForm(halfSize: Vector3): Form {
  return primitiveForm({ kind: "box", halfSize }, halfSize);
}

/** A capsule of no length is a sphere. */
export function roundForm(kind: "capsule" | "cylinder", radius: number, halfLength: number): Form {
  const halfHeight = kind === "capsule" ? halfLength + radius : halfLength;
  return primitiveForm({ kind, halfSize: new Vector3(radius, halfLength, 0) }, new Vector3(radius, halfHeight, radius));
}

export function meshForm(triangles: Triangles, skin = 0): Form {
  const baking = new Baking(triangles);
  let shape: PartShape | undefined;
  return {
    get shape() {
      return (shape ??= baking.result && { kind: "mesh", bake: baking.result, skin });
    },
    readyAsync: baking.doneAsync,
    ...boxAround(triangles.positions),
    skin,
  };
}

/** Ignores vertices that are not finite. */
export function boxAround(positions: ArrayLike<number>): { center: Vector3; halfSize: Vector3 } {
  const bounds = new Bounds();
  const vertex = new Vector3();
  for (let i = 0; i + 2 < positions.length; i += 3) {
    if (Number.isFinite(positions[i] + positions[i + 1] + positions[i + 2])) {
      bounds.addPoint(Vector3.FromArrayToRef(positions, i, vertex));
    }
  }
  const { min, max } = bounds.isEmpty ? bounds.addPoint(Vector3.ZeroReadOnly) : bounds;
  return {
    center: new Vector3(max.x + min.x, max.y + min.y, max.z + min.z).scaleInPlace(0.5),
    halfSize: new Vector3(max.x - min.x, max.y - min.y, max.z - min.z).scaleInPlace(0.5),
  };
}

function primitiveForm(shape: PartShape, halfSize: Vector3): Form {
  return { shape, readyAsync: Promise.resolve(), center: Vector3.Zero(), halfSize, skin: 0 };
}
