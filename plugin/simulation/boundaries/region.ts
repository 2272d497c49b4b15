import type { FIELD } from "#shaders/simulation/include/force-fields.wgsl";
import { BOX, CAPSULE, CYLINDER, MESH } from "#shaders/simulation/include/shapes.wgsl";
import type { REGION } from "#shaders/simulation/probes/sense.wgsl";
import type { Table } from "../../gpu/table.js";
import type { Space } from "../../math/space.js";
import type { Vec3 } from "../../math/vector.js";
import type { Bvh } from "../bvh/build.js";

/** A primitive centred on the origin with its axis along Y, or a mesh. */
export type Geometry =
  | { readonly kind: "box" | "capsule" | "cylinder"; readonly halfSize: Vec3 }
  | { readonly kind: "mesh"; readonly bvh: Bvh; readonly skin: number };

/** The values of the shaders' `kind`. */
export const SHAPE_KINDS = { box: BOX, capsule: CAPSULE, cylinder: CYLINDER, mesh: MESH };

/** A shape and its placement, for testing which particles are inside it. */
export interface Region {
  readonly geometry: Geometry;
  readonly center: Vec3;
  /** From an offset in world space to the shape's own coordinates, as a column-major 4×4 matrix. */
  readonly toShape: ArrayLike<number>;
}

/** Fills the fields that a sensor's struct and a force field's have in common. */
export function writeRegion(
  row: Table<typeof REGION> | Table<typeof FIELD>,
  { geometry, center, toShape }: Region,
  space: Space,
): void {
  row.setVector("center", space.toLocal(center));
  row.set("kind", SHAPE_KINDS[geometry.kind]).setMatrix("toShape", toShape, space.spacing);
  if (geometry.kind !== "mesh") row.setVector("halfSize", geometry.halfSize);
}
