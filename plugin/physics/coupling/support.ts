import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Motion } from "../bodies/pose.js";

/** A body is standing still if its speed is below this share of a frame's reaction, since friction could stop it. */
const STILLNESS = 0.2;
/** Guesses at the friction under a standing body, and at the width of its base as a share of its radius. */
const GRIP = 0.5;
const BASE = 0.4;

const sideways = new Vector3();

/**
 * What the physics engine's contacts do to a body, inferred from how it moved: whatever gravity and the
 * material do not explain is a support pushing along `normal`.
 */
export class Support {
  /** Zero when the body is free. */
  readonly normal = new Vector3();
  /** `grip` is nonzero while the body does not slide, and `arm` while it does not turn. */
  grip = 0;
  arm = 0;
  private wasPushing = false;

  get isHolding(): boolean {
    return this.normal.lengthSquared() > 0;
  }

  /** For a body on joints, which `Joint` describes instead. */
  clear(): void {
    this.normal.setAll(0);
    this.grip = this.arm = 0;
    this.wasPushing = false;
  }

  /** `reaction` is the change of velocity left unexplained by one frame. */
  detect(reaction: Vector3, noise: number, velocity: Motion, radius: number): void {
    const isPushing = reaction.length() > noise;
    // A bounce shows in the mean velocity of the next frame too, so its normal is kept for one more.
    if (isPushing) reaction.normalizeToRef(this.normal);
    else if (!this.wasPushing) this.normal.setAll(0);
    this.wasPushing = isPushing;

    const still = STILLNESS * reaction.length();
    this.setAlongNormal(sideways.copyFrom(velocity.linear), 0);
    this.grip = isPushing && sideways.length() < still ? GRIP : 0;
    this.arm = isPushing && radius * velocity.angular.length() < still ? BASE * radius : 0;
  }

  /**
   * In the directions that the support constrains, the engine's body did not respond to its impulses. In those
   * directions the proxy falls under its own weight, against a support of its own.
   */
  amend(kick: Motion, acceleration: Motion, gravity: Vector3, velocityChange: Vector3, isTouched: boolean): void {
    if (!this.isHolding) return;
    if (this.grip > 0) {
      kick.linear.setAll(0);
      acceleration.linear.copyFrom(isTouched ? gravity : Vector3.ZeroReadOnly);
    }
    if (this.arm > 0) {
      kick.angular.setAll(0);
      acceleration.angular.setAll(0);
    }
    const weight = Vector3.Dot(gravity, this.normal);
    this.setAlongNormal(acceleration.linear, isTouched ? weight : Math.min(weight, 0));
    // The engine's body may bounce off a floor that the proxy, already stopped by sand, never reached.
    this.setAlongNormal(kick.linear, -Math.max(Vector3.Dot(velocityChange, this.normal), 0));
  }

  /** Removes from a change of velocity the part that friction will absorb. */
  dropHeld({ linear, angular }: Motion): void {
    if (this.grip > 0) this.normal.scaleToRef(Vector3.Dot(linear, this.normal), linear);
    if (this.arm > 0) angular.setAll(0);
  }

  private setAlongNormal(vector: Vector3, component: number): void {
    this.normal.scaleAndAddToRef(component - Vector3.Dot(vector, this.normal), vector);
  }
}
