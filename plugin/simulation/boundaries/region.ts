import type { Table, Vec3 } from "../../gpu/table.js";
import type { Geometry } from "./boundaries.js";
import { SHAPE_KINDS } from "../layouts.js";
import type { Space } from "../../math/space.js";

/** A shape and where it is, for telling what lies inside it. */
export interface Region {
  readonly geometry: Geometry;
  readonly center: Vec3;
  /** From an offset in world space to the shape's own coordinates, as a column-major 4×4 matrix. */
  readonly toShape: ArrayLike<number>;
}

/** Fills the fields that a sensor's struct and a force field's have in common. */
export function writeRegion(row: Table, { geometry, center, toShape }: Region, space: Space): void {
  space.setPoint(row, "center", center);
  row.set("kind", SHAPE_KINDS[geometry.kind]).setMatrix("toShape", toShape, space.spacing);
  if (geometry.kind !== "mesh") row.setVector("halfSize", geometry.halfSize);
}
