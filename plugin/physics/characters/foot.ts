import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { ConstraintRow } from "../../simulation/boundaries/constraints.js";
import type { Mover } from "../bodies/mover.js";
import { Motion } from "../bodies/pose.js";
import type { Rider } from "../colliders/body-slots.js";
import { RIGID_RATE } from "../constraints/row.js";

const NO_TURNING = Matrix.Zero();
const NO_TWIST = new Motion();

/**
 * A character's weight on the material. Its proxy goes wherever the character does, but is free to rise or fall a
 * little, and so sinks until the material bears it.
 */
export class Foot implements Rider {
  readonly kick = NO_TWIST;
  readonly acceleration = new Motion();
  readonly inverseGyration = NO_TURNING;
  readonly isBraced = true;
  isNew = true;
  inverseMass = 0;
  /** How far it may be above or below the character. */
  uncertainty = 0;

  constructor(private readonly mover: Mover) {}

  describe(slot: number, isNew: boolean): ConstraintRow[] {
    const rowAlong = (linear: Vector3, minForce: number, error: number): ConstraintRow => ({
      key: `${slot} ${linear.asArray().join()}`,
      firstBody: slot,
      secondBody: undefined,
      first: { linear, angular: Vector3.ZeroReadOnly },
      second: NO_TWIST,
      restSpeed: this.mover.haste * linear.dot(this.mover.velocity.linear),
      error,
      recoveryRate: RIGID_RATE,
      stiffness: 0,
      damping: 0,
      minForce,
      maxForce: Infinity,
      restitution: 0,
      friction: 0,
    });
    this.isNew = isNew;
    return [
      rowAlong(Vector3.RightReadOnly, -Infinity, 0),
      rowAlong(Vector3.LeftHandedForwardReadOnly, -Infinity, 0),
      rowAlong(Vector3.DownReadOnly, 0, this.uncertainty),
      rowAlong(Vector3.UpReadOnly, 0, this.uncertainty),
    ];
  }
}
