import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { BodyRef } from "../../internals/havok.js";
import { readEnginePose, thinInstanceMatrices } from "../../internals/physics.js";
import { MotionType } from "./engine.js";
import { Mover } from "./mover.js";
import { Pose } from "./pose.js";

const UNIT_SCALE = Vector3.One();
const enginePose = new Pose();
const shownPose = new Pose();

/** Gives each physics body, and each thin instance of one, the one mover that all its shapes and joints share. */
export class Movers {
  private readonly byBody = new WeakMap<PhysicsBody, Mover[]>();

  of({ body, index }: BodyRef): Mover {
    const thinIndex = body.numInstances > 0 ? (index ?? 0) : undefined;
    const movers = this.byBody.get(body) ?? [];
    this.byBody.set(body, movers);
    return (movers[1 + (thinIndex ?? -1)] ??= new Mover(
      thinIndex === undefined ? bodyReader(body) : thinInstanceReader(body, thinIndex),
      body,
      thinIndex,
    ));
  }
}

/** A body's node shows where it is, unless neither is copied to the other, as for a static body by default. */
function bodyReader(body: PhysicsBody): () => Matrix {
  const matrix = new Matrix();
  /** The node's matrix when a static body was last seen to be there. Asking Havok allocates. */
  const agreed = Matrix.Zero();
  return () => {
    const shown = body.transformNode.computeWorldMatrix(true);
    if (!body.disablePreStep || !body.disableSync || body.isDisposed) {
      agreed.reset();
      return shown;
    }
    if (shown.equals(agreed)) return shown;
    const { position, rotation } = enginePose;
    readEnginePose(body, position, rotation);
    const isThere = enginePose.isNear(shownPose.setFromMatrix(shown));
    if (isThere && (body.getMotionType() as number) === MotionType.static) agreed.copyFrom(shown);
    return isThere ? shown : Matrix.ComposeToRef(UNIT_SCALE, rotation, position, matrix);
  };
}

/** Havok takes a thin instance's matrix to be in world space, whatever its mesh's own is. */
function thinInstanceReader({ transformNode }: PhysicsBody, index: number): () => Matrix {
  const matrix = new Matrix();
  return () => Matrix.FromArrayToRef(thinInstanceMatrices(transformNode as Mesh) ?? matrix.m, 16 * index, matrix);
}
