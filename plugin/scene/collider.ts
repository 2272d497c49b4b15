import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { thinInstanceMatrices } from "../internals.js";
import type { Form } from "../physics/form.js";
import { formOfMesh, hasTriangles } from "../physics/mesh-forms.js";
import { Mover } from "../physics/mover.js";
import { Piece } from "../physics/piece.js";
import { checkKeys, checkNode, checkRange, refuse } from "./check.js";
import { BaseComponent, type Component } from "./component.js";
import type { WorldContext } from "./context.js";

export interface ColliderOptions {
  /**
   * The coefficient of friction against granular material: sand slides off when the tangent of the slope passes it.
   * By default it is 0.72 of the tangent of the material's angle of repose.
   */
  friction?: number;
}

/** Meshes that the material cannot pass through. Each follows its own transform. */
export interface Collider extends Component, ColliderOptions {
  /** What it was made from. */
  readonly node: TransformNode;
}

export class ColliderComponent extends BaseComponent implements Collider {
  readonly node: TransformNode;
  private readonly pieces: Piece[];
  private currentFriction?: number;

  constructor(
    private readonly context: WorldContext,
    node: TransformNode,
    options: ColliderOptions,
  ) {
    super(context.components);
    this.node = checkNode("addCollider's node", node, context.scene);
    this.friction = checkKeys("addCollider", options, ["friction"]).friction;
    const meshes = [node, ...node.getChildMeshes()].filter(hasTriangles);
    if (meshes.length === 0) refuse("addCollider's node", node, "a mesh with triangles, or have one below it");

    this.pieces = meshes.flatMap((mesh) => this.piecesOf(mesh, formOfMesh(mesh)));
    for (const piece of this.pieces) context.obstacles.pieces.add(piece);
    context.bodyColliders.replacements.set(this, new Set([node, ...node.getDescendants()]));
    this.attach(node);
  }

  get friction(): number | undefined {
    return this.currentFriction;
  }

  set friction(value: number | undefined) {
    this.checkAlive("friction");
    this.currentFriction = value === undefined ? undefined : checkRange("friction", value, 0, 1000);
  }

  override dispose(): void {
    for (const piece of this.pieces) this.context.obstacles.pieces.delete(piece);
    this.context.bodyColliders.replacements.delete(this);
    super.dispose();
  }

  private piecesOf(mesh: AbstractMesh, form: Form): Piece[] {
    const instances = mesh.hasThinInstances ? [...Array((mesh as Mesh).thinInstanceCount).keys()] : [undefined];
    return instances.map((instance) => {
      const matrix = new Matrix();
      const readMatrix = (): Matrix => worldMatrixOf(mesh, instance, matrix);
      const locate = (): Matrix | undefined => (mesh.isEnabled() && !mesh.isDisposed() ? readMatrix() : undefined);
      const findBody = (): Mover | undefined => {
        const body = bodyAbove(mesh);
        return body && this.context.bodyColliders.moverOf(body, body.numInstances > 0 ? (instance ?? 0) : undefined);
      };
      return new Piece(form, this, locate, new Mover(readMatrix), findBody);
    });
  }
}

function worldMatrixOf(mesh: AbstractMesh, instance: number | undefined, result: Matrix): Matrix {
  const world = mesh.computeWorldMatrix(true);
  const instances = instance === undefined ? null : thinInstanceMatrices(mesh as Mesh);
  return instances
    ? Matrix.FromArrayToRef(instances, 16 * (instance ?? 0), result).multiplyToRef(world, result)
    : world;
}

/** The physics body of a node, or of its nearest ancestor that has one. */
function bodyAbove(start: Node): PhysicsBody | undefined {
  for (let node: Node | null = start; node; node = node.parent) {
    const body = (node as Partial<TransformNode>).physicsBody;
    if (body) return body;
  }
  return undefined;
}
