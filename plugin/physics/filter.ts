import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";

/** The material's collision groups, which work as a physics shape's do. */
export class Filter {
  membershipMask = 0xffffffff;
  collideMask = 0xffffffff;

  admits(shape: PhysicsShape): boolean {
    return (
      !shape.isTrigger &&
      (shape.filterMembershipMask & this.collideMask) !== 0 &&
      (shape.filterCollideMask & this.membershipMask) !== 0
    );
  }
}
