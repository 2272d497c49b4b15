import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Motion } from "../bodies/pose.js";
import type { RigidBody } from "../bodies/rigid-body.js";

/** In m/s. The direction of a slower motion is mostly the engine's noise. */
const MIN_LEARNING_SPEED = 0.01;

const inverse = new Quaternion();

/**
 * How a jointed body is free to move. The engine does not expose this, but the body's last motion is certainly one
 * degree of freedom, and on a hinge or a slider it is the only one. The proxy gets that freedom and no other.
 */
export class Joint {
  /**
   * A velocity of unit kinetic energy per unit mass, in world space. It is zero while the body is not free to move that
   * way.
   */
  readonly freedom = new Motion();
  /** Its dual: the product of this and any velocity is that velocity's component along the freedom. */
  readonly gauge = new Motion();
  /** The freedom in the body's own frame. */
  private readonly remembered = new Motion();
  private readonly lastGauge = new Motion();

  /** Takes the freedom from the velocity with which the body ended a frame. */
  learn(body: RigidBody, velocity: Motion): void {
    const { freedom, gauge, remembered } = this;
    this.lastGauge.copyFrom(gauge);
    const speed = Math.sqrt(dualOf(velocity, body, gauge).dot(velocity));
    if (speed > MIN_LEARNING_SPEED) {
      remembered.clear().add(velocity, (this.lastGauge.dot(velocity) < 0 ? -1 : 1) / speed);
      remembered.rotate(body.rotation.conjugateToRef(inverse));
    }
    dualOf(freedom.copyFrom(remembered).rotate(body.rotation), body, gauge);
  }

  /** How much the speed along the freedom changed in the frame, as the freedom turned with the body. */
  speedGain(before: Motion, after: Motion): number {
    return this.gauge.dot(after) - this.lastGauge.dot(before);
  }
}

function dualOf(velocity: Motion, body: RigidBody, result: Motion): Motion {
  Vector3.TransformNormalToRef(velocity.angular, body.gyration, result.angular);
  result.linear.copyFrom(velocity.linear);
  return result;
}
