import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { boxForm, roundForm, type Form } from "../physics/form.js";
import { formOfMesh, trianglesOf } from "../physics/mesh-forms.js";
import { Mover } from "../physics/mover.js";
import { Piece } from "../physics/piece.js";
import { checkKeys, refuse } from "./check.js";
import { BaseComponent, type Component } from "./component.js";
import type { WorldContext } from "./context.js";
import { solidFaces } from "./lattice.js";
import { checkShape, halfSizeOf, matrixOf, nodeOf, type Shape } from "./shape.js";

export interface DrainOptions {
  /** At least two spacings thick, or a fast particle may step over it. To change it, assign a new one. */
  shape: Shape;
}

/** Removes every particle whose centre enters its shape. */
export interface Drain extends Component, DrainOptions {}

export class DrainComponent extends BaseComponent implements Drain {
  readonly isDrain = true;
  private currentShape!: Shape;
  private piece?: Piece;

  constructor(
    private readonly context: WorldContext,
    options: DrainOptions,
  ) {
    super(context.components);
    this.shape = checkKeys("addDrain", options, ["shape"]).shape;
  }

  get shape(): Shape {
    return this.currentShape;
  }

  set shape(value: Shape) {
    this.checkAlive("shape");
    const shape = checkShape(value, this.context.scene);
    const node = nodeOf(shape);
    const matrix = new Matrix();
    const locate = (): Matrix | undefined => (node?.isEnabled() === false ? undefined : matrixOf(shape, matrix));
    const piece = new Piece(formOf(shape), this, locate, new Mover(() => matrixOf(shape, matrix)));

    this.removePiece();
    this.context.obstacles.pieces.add((this.piece = piece));
    this.currentShape = shape;
    this.attach(node);
  }

  override dispose(): void {
    this.removePiece();
    super.dispose();
  }

  private removePiece(): void {
    if (this.piece) this.context.obstacles.pieces.delete(this.piece);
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
