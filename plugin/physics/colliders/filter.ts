import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { isShapeDisposed } from "../../internals/physics.js";
import { ShapeType } from "../bodies/engine.js";

/** The material's collision groups, which work as a physics shape's do. */
export class Filter {
  membershipMask = 0xffffffff;
  collideMask = 0xffffffff;

  /** The last result for each shape, which is used once the shape has been disposed. */
  private readonly verdicts = new WeakMap<PhysicsShape, boolean>();

  admits(shape: PhysicsShape): boolean {
    if (!isShapeDisposed(shape)) this.verdicts.set(shape, this.matches(shape));
    return this.verdicts.get(shape) ?? true;
  }

  private matches(shape: PhysicsShape): boolean {
    // Masks belong to a container's children. Asked for its own, Havok answers with stale memory.
    if ((shape.type as number) === ShapeType.container) return !shape.isTrigger;
    return (
      !shape.isTrigger &&
      (shape.filterMembershipMask & this.collideMask) !== 0 &&
      (shape.filterCollideMask & this.membershipMask) !== 0
    );
  }
}
