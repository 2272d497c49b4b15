import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { shapeOfMesh, trianglesOf } from "../../physics/shapes/mesh-shapes.js";
import { boxShape, roundShape, type CollisionShape } from "../../physics/shapes/shape.js";
import type { Geometry, Region } from "../../simulation/boundaries/region.js";
import { refuse } from "../input/check.js";
import { solidFaces } from "./lattice.js";
import { halfSizeOf, matrixOf, nodeOf, type Shape } from "./shape.js";

/** A shape in which a component acts. */
export class Zone {
  readonly collisionShape: CollisionShape;
  /** From the shape's own coordinates to world space, as `follow` last found it. */
  readonly matrix = new Matrix();
  private readonly inverse = new Matrix();
  private readonly region = {
    geometry: undefined as Geometry | undefined,
    center: new Vector3(),
    toShape: this.inverse.m,
  };

  constructor(readonly shape: Shape) {
    this.collisionShape = collisionShapeOf(shape);
  }

  /** Updates and returns `matrix`. Returns undefined while its node is disabled. */
  follow(): Matrix | undefined {
    return nodeOf(this.shape)?.isEnabled() === false ? undefined : matrixOf(this.shape, this.matrix);
  }

  /** The region as it is now. Returns undefined while its node is disabled, it has no size, or it is being baked. */
  locate(): Region | undefined {
    const { region, collisionShape } = this;
    const matrix = this.follow();
    const size = Math.abs(matrix?.determinant() ?? 0);
    if (!matrix || !collisionShape.geometry || !(size > 0 && size < Infinity)) return undefined;
    matrix.getTranslationToRef(region.center);
    matrix.invertToRef(this.inverse);
    region.geometry = collisionShape.geometry;
    return region as Region;
  }
}

function collisionShapeOf(shape: Shape): CollisionShape {
  switch (shape.type) {
    case "box":
      return boxShape(halfSizeOf(shape));
    case "sphere":
      return roundShape("capsule", shape.radius, 0);
    case "cylinder":
      return roundShape("cylinder", shape.radius, shape.height / 2);
    case "mesh":
      if (solidFaces(trianglesOf(shape.mesh), Matrix.Identity()).length === 0) {
        refuse("shape.mesh", shape.mesh, "a closed mesh");
      }
      return shapeOfMesh(shape.mesh);
  }
}
