import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { EARTH_GRAVITY } from "../../math/space.js";
import { Motion } from "../bodies/pose.js";
import type { RigidBody } from "../bodies/rigid-body.js";

/** In m/s. Each step, Havok takes up to this much off the speed of a slow body. */
export const BRAKING = 0.006;
/** In m/s. Smaller changes of velocity are not passed on, so that a body which nothing touches is left alone. */
const NEGLIGIBLE = 1e-6;
/** Seconds. The estimate of the material's force follows the reports with this time constant. */
const ESTIMATE_TIME = 0.047;
/** Havok's contacts chatter under a load of many times a body's weight. Beyond this many, the body gets ballast. */
const MAX_LOAD = 2;
/** The time constant, in seconds, with which ballast decays once nothing supports the body. */
const BALLAST_TIME = 0.05;
/** A sleeping body wakes when the material's force changes by this share, or is out of balance by a sixth of it. */
const WAKING_SHARE = 0.03;
/**
 * Havok applies an impulse at once and gravity in four parts. So a body that impulses hold still ends each step with
 * this share of the velocity that gravity adds in a step.
 */
const GRAVITY_LAG = 3 / 8;

const change = new Motion();

/**
 * Applies the material's force to a body of the physics engine. Forces are stored as the accelerations that they cause.
 */
export class Drive {
  /** The acceleration that the material is expected to go on causing. */
  readonly estimate = new Motion();
  /** The body's own gravity. */
  readonly fall = new Vector3();
  /** The factor by which the body is made heavier, in the engine's steps and on the GPU. */
  ballast = 1;
  /** The engine's velocity before this frame, and what it has been given since. */
  readonly startVelocity = new Motion();
  readonly given = new Motion();
  stepSeconds = 0;

  /** The estimate when the body was last awake. */
  private readonly wakingEstimate = new Motion();
  private isLeftAsleep = false;
  private readonly lift = new Vector3();

  constructor(
    private readonly body: RigidBody,
    private readonly radius: number,
  ) {}

  get isTouched(): boolean {
    return this.estimate.sizeWithin(this.radius) * this.stepSeconds > NEGLIGIBLE;
  }

  /** An impact is over before it is reported, and must not be applied again. So the estimate grows only gradually. */
  observe(acceleration: Motion, seconds: number): void {
    const surprise = change.copyFrom(acceleration).add(this.estimate, -1).sizeWithin(this.radius);
    const credible = Math.max(this.fall.length(), EARTH_GRAVITY) + this.estimate.sizeWithin(this.radius);
    this.estimate.add(change, (1 - Math.exp(-seconds / ESTIMATE_TIME)) * Math.min(credible / surprise, 1));
  }

  /** Begins a frame, before its first step of `seconds`. `isHeld` is whether a support or a joint bears the body. */
  begin(seconds: number, correction: Motion, isHeld: boolean): void {
    const { body, estimate } = this;
    body.readVelocity(this.startVelocity);
    this.given.clear();
    const { isAsleep } = body;
    this.isLeftAsleep = isAsleep && this.isUndisturbed(isHeld) && correction.sizeWithin(this.radius) < BRAKING;
    if (this.isLeftAsleep) return;

    // A jointed body may be driven by delayed forces alone, and is stable only if it is as heavy as its load.
    const weights = estimate.linear.length() / Math.max(this.fall.length(), EARTH_GRAVITY);
    const load = body.isJointed ? 1 + weights : weights / MAX_LOAD;
    this.ballast = Math.max(isHeld ? load : this.ballast * Math.exp(-seconds / BALLAST_TIME), 1);
    body.setBallast(this.ballast);
    this.wakingEstimate.copyFrom(estimate);

    this.lift.scaleToRef(isAsleep ? 0 : -GRAVITY_LAG * seconds, change.clear().linear);
    this.lift.setAll(0);
    this.startVelocity.add(change, 1);
    this.apply(change.add(this.given.copyFrom(correction), 1));
  }

  /** Before each step. */
  push(seconds: number): void {
    this.stepSeconds = seconds;
    if (this.isLeftAsleep) return;
    // Ballast adds inertia but no weight, so its share of gravity is cancelled.
    change.clear().add(this.estimate, seconds / this.ballast);
    this.fall.scaleAndAddToRef(seconds * (1 / this.ballast - 1), change.linear);
    this.given.add(change, 1);
    this.apply(change);
  }

  /** After the last step. */
  release(): void {
    this.body.setBallast(1);
  }

  /** Wakes the body when the material is gone. One that fell asleep on it would otherwise hang in the air. */
  letGo(): void {
    this.release();
    if (this.isTouched && this.body.isDynamic && this.body.isAsleep) this.body.accelerate(change.clear());
  }

  /**
   * Corrects for `GRAVITY_LAG` until the next frame, so that a body held up by this acceleration shows its true
   * velocity.
   */
  showVelocity(lift: Vector3): void {
    if (this.body.isAsleep) return;
    this.lift.copyFrom(lift).scaleToRef(GRAVITY_LAG * this.stepSeconds, change.clear().linear);
    this.apply(change);
  }

  /** Whether the material's force on a sleeping body is unchanged, and something holds the body up. */
  private isUndisturbed(isHeld: boolean): boolean {
    const slack = WAKING_SHARE * (this.fall.length() + this.estimate.linear.length());
    const isBorne = isHeld || this.fall.addToRef(this.estimate.linear, change.linear).length() < slack / 6;
    return isBorne && change.copyFrom(this.estimate).add(this.wakingEstimate, -1).sizeWithin(this.radius) <= slack;
  }

  private apply(velocityChange: Motion): void {
    if (velocityChange.sizeWithin(this.radius) > NEGLIGIBLE) this.body.accelerate(velocityChange);
  }
}
