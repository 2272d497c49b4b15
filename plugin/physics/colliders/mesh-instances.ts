import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { thinInstanceMatrices } from "../../internals/physics.js";
import { Mover } from "../bodies/mover.js";
import type { Movers } from "../bodies/movers.js";
import type { CollisionShape } from "../shapes/shape.js";
import { ShapeInstance, type InstanceOwner } from "./instance.js";

/**
 * A shape instance for a rigid mesh, or one for each of its thin instances. They move with the physics body of the mesh
 * or of its nearest ancestor that has one.
 */
export function rigidInstances(
  mesh: AbstractMesh,
  shape: CollisionShape,
  owner: InstanceOwner,
  movers: Movers,
): ShapeInstance[] {
  const thinInstances = mesh.hasThinInstances ? [...Array((mesh as Mesh).thinInstanceCount).keys()] : [undefined];
  return thinInstances.map((thinIndex) => {
    const matrix = new Matrix();
    const readMatrix = (): Matrix => worldMatrixOf(mesh, thinIndex, matrix);
    const exists = (): boolean => thinIndex === undefined || thinIndex < (mesh as Mesh).thinInstanceCount;
    const findBody = (): Mover | undefined => {
      const body = bodyAbove(mesh);
      return body && movers.of({ body, index: thinIndex });
    };
    const locate = (): Matrix | undefined => (isPresent(mesh) && exists() ? readMatrix() : undefined);
    const mover = new Mover(readMatrix);
    mover.node = mesh;
    return new ShapeInstance(shape, owner, locate, mover, findBody);
  });
}

/** A shape instance for a piece of a skinned mesh. `readMatrix` updates `matrix`. The material cannot push it. */
export function boneInstance(
  mesh: AbstractMesh,
  shape: CollisionShape,
  owner: InstanceOwner,
  readMatrix: () => Matrix,
  matrix: Matrix,
): ShapeInstance {
  return new ShapeInstance(shape, owner, () => (isPresent(mesh) ? matrix : undefined), new Mover(readMatrix));
}

function isPresent(mesh: AbstractMesh): boolean {
  return mesh.isEnabled() && !mesh.isDisposed();
}

function worldMatrixOf(mesh: AbstractMesh, thinIndex: number | undefined, result: Matrix): Matrix {
  const world = mesh.computeWorldMatrix(true);
  const thinInstances = thinInstanceMatrices(mesh as Mesh);
  if (thinIndex === undefined || !thinInstances) return world;
  return Matrix.FromArrayToRef(thinInstances, 16 * thinIndex, result).multiplyToRef(world, result);
}

/** The physics body of a node, or of its nearest ancestor that has one. */
function bodyAbove(start: Node): PhysicsBody | undefined {
  for (let node: Node | null = start; node; node = node.parent) {
    const body = (node as Partial<TransformNode>).physicsBody;
    if (body) return body;
  }
  return undefined;
}
