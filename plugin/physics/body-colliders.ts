import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import { thinInstanceMatrices } from "../internals/physics.js";
import { Filter } from "./filter.js";
import { formsOf, type ShapeForm } from "./havok-forms.js";
import { Mover } from "./mover.js";
import type { Obstacles } from "./obstacles.js";
import { Piece, type PieceOwner } from "./piece.js";

const UNIT_SCALE = Vector3.One();

interface Entry {
  readonly forms: readonly ShapeForm[];
  readonly instanceCount: number;
  readonly pieces: Piece[];
  lastSeen: number;
}

/** Keeps a collider for every body of the physics engine, as bodies come, go and change shape. */
export class BodyColliders {
  /** For each collider that the app has added, the nodes whose bodies it stands in for. */
  readonly replacements = new Map<PieceOwner, Set<Node>>();
  readonly filter = new Filter();
  private readonly entries = new Map<PhysicsBody, Entry>();
  private readonly movers = new WeakMap<PhysicsBody, Mover[]>();
  private sweep = 0;

  constructor(private readonly obstacles: Obstacles) {}

  /** The one mover of a body, or of a thin instance of it, that all its pieces share. */
  moverOf(body: PhysicsBody, instance?: number): Mover {
    const movers = this.movers.get(body) ?? [];
    this.movers.set(body, movers);
    return (movers[instance === undefined ? 0 : 1 + instance] ??= new Mover(
      matrixReader(body, instance),
      body,
      instance,
    ));
  }

  /** Brings the colliders up to date with the engine's bodies, apart from those that are replaced. */
  update(engine: PhysicsEngine | undefined): void {
    this.sweep++;
    let seen = 0;
    for (const body of engine?.getBodies() ?? []) {
      if (!engine || body.isDisposed || !body.shape || this.isReplaced(body)) continue;
      const forms = formsOf(engine, body.shape);
      let entry = this.entries.get(body);
      if (entry?.forms !== forms || entry.instanceCount !== body.numInstances) entry = this.replace(body, forms);
      entry.lastSeen = this.sweep;
      seen++;
    }
    if (seen === this.entries.size) return;
    for (const [body, entry] of this.entries) if (entry.lastSeen !== this.sweep) this.remove(body);
  }

  private isReplaced({ transformNode }: PhysicsBody): boolean {
    if (this.replacements.size === 0) return false;
    for (const nodes of this.replacements.values()) if (nodes.has(transformNode)) return true;
    return false;
  }

  private replace(body: PhysicsBody, forms: readonly ShapeForm[]): Entry {
    this.remove(body);
    const instances = body.numInstances > 0 ? [...Array(body.numInstances).keys()] : [undefined];
    const pieces = instances.flatMap((instance) =>
      forms.map(
        ({ form, matrix, shapes }) =>
          new Piece(form, this.ownerOf(shapes), onBody(matrix), this.moverOf(body, instance)),
      ),
    );
    for (const piece of pieces) this.obstacles.pieces.add(piece);
    const entry = { forms, instanceCount: body.numInstances, pieces, lastSeen: 0 };
    this.entries.set(body, entry);
    return entry;
  }

  /** Triggers and masks can change at any time. */
  private ownerOf(shapes: ShapeForm["shapes"]): PieceOwner {
    const admits = this.filter.admits.bind(this.filter);
    return {
      get enabled() {
        return shapes.every(admits);
      },
    };
  }

  private remove(body: PhysicsBody): void {
    for (const piece of this.entries.get(body)?.pieces ?? []) this.obstacles.pieces.delete(piece);
    this.entries.delete(body);
  }
}

/** A physics shape is in its body's frame, which has no scale. */
function onBody(local: Matrix): (mover: Mover, result: Matrix) => Matrix {
  return ({ pose }, result) =>
    local.multiplyToRef(Matrix.ComposeToRef(UNIT_SCALE, pose.rotation, pose.position, result), result);
}

/** Havok takes a thin instance's matrix to be in world space, whatever its mesh's own is. */
function matrixReader({ transformNode }: PhysicsBody, instance: number | undefined): () => Matrix {
  if (instance === undefined) return () => transformNode.computeWorldMatrix(true);
  const matrix = new Matrix();
  return () => Matrix.FromArrayToRef(thinInstanceMatrices(transformNode as Mesh) ?? matrix.m, 16 * instance, matrix);
}
