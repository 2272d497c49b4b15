import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { boxForm, roundForm, type Form } from "../physics/form.js";
import { formOfMesh, trianglesOf } from "../physics/mesh-forms.js";
import type { PartShape } from "../simulation/boundaries.js";
import type { Region } from "../simulation/region.js";
import { refuse } from "./check.js";
import { solidFaces } from "./lattice.js";
import { halfSizeOf, matrixOf, nodeOf, type Shape } from "./shape.js";

/** A shape in which a component acts. */
export class Zone {
  readonly form: Form;
  /** From the shape's own coordinates to world space, as `follow` last found it. */
  readonly matrix = new Matrix();
  private readonly inverse = new Matrix();
  private readonly region = {
    shape: undefined as PartShape | undefined,
    center: new Vector3(),
    toShape: this.inverse.m,
  };

  constructor(readonly shape: Shape) {
    this.form = formOf(shape);
  }

  /** Undefined while its node is disabled. */
  follow(): Matrix | undefined {
    return nodeOf(this.shape)?.isEnabled() === false ? undefined : matrixOf(this.shape, this.matrix);
  }

  /** Undefined also while it has no size, or is being baked. */
  locate(): Region | undefined {
    const { region, form } = this;
    const matrix = this.follow();
    const size = Math.abs(matrix?.determinant() ?? 0);
    if (!matrix || !form.shape || !(size > 0 && size < Infinity)) return undefined;
    matrix.getTranslationToRef(region.center);
    matrix.invertToRef(this.inverse);
    region.shape = form.shape;
    return region as Region;
  }
}

function formOf(shape: Shape): Form {
  switch (shape.type) {
    case "box":
      return boxForm(halfSizeOf(shape));
    case "sphere":
      return roundForm("capsule", shape.radius, 0);
    case "cylinder":
      return roundForm("cylinder", shape.radius, shape.height / 2);
    case "mesh":
      if (solidFaces(trianglesOf(shape.mesh), Matrix.Identity()).length === 0) {
        refuse("shape.mesh", shape.mesh, "a closed mesh");
      }
      return formOfMesh(shape.mesh);
  }
}
