import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { createBoxLike, teleport } from "../../internals/physics.js";
import type { Ground } from "./footing.js";

const ALL_GROUPS = 0xffffffff;

/**
 * A static slab that stands for the ground under a character. It is solid only while that character moves, so no other
 * body or query ever meets it.
 */
export class Platform {
  private readonly node: TransformNode;
  private readonly body: PhysicsBody;
  private readonly shape: PhysicsShape;

  /** `model` is any body of the same physics engine. */
  constructor(
    model: PhysicsBody,
    private readonly size: number,
  ) {
    this.node = new TransformNode("silt character's ground", model.transformNode.getScene());
    this.node.doNotSerialize = true;
    this.node.rotationQuaternion = Quaternion.Identity();
    [this.body, this.shape] = createBoxLike(model, this.node, new Vector3(size, size, size));
    this.setSolid(false);
  }

  /** Runs a task with the slab's top in the ground's plane, under a point. */
  during(ground: Ground | undefined, { x, z }: Vector3, task: () => void): void {
    const { node, body } = this;
    if (!ground || body.isDisposed) return task();
    ground.normal.scaleToRef(-this.size / 2, node.position).addInPlaceFromFloats(x, ground.height, z);
    Quaternion.FromUnitVectorsToRef(Vector3.UpReadOnly, ground.normal, node.rotationQuaternion!);
    teleport(body, node.position, node.rotationQuaternion!);
    this.setSolid(true);
    try {
      task();
    } finally {
      this.setSolid(false);
    }
  }

  dispose(): void {
    // A scene that is being disposed may have freed its physics engine already.
    if (this.body.isDisposed) return;
    this.node.dispose();
    this.shape.dispose();
  }

  private setSolid(isSolid: boolean): void {
    this.shape.filterMembershipMask = this.shape.filterCollideMask = isSolid ? ALL_GROUPS : 0;
  }
}
