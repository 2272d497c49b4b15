import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { EARTH_GRAVITY } from "../../math/space.js";
import { Motion } from "../bodies/pose.js";
import type { RigidBody } from "../bodies/rigid-body.js";

/** In m/s. Smaller changes of velocity are not passed on, so that a body which nothing touches is left alone. */
const NEGLIGIBLE = 1e-6;
/** Seconds. The estimate of the material's force follows the reports with this time constant. */
const ESTIMATE_TIME = 0.047;
/** Havok's contacts chatter under a load of many times a body's weight. Beyond this many, the body gets ballast. */
const MAX_LOAD = 2;
/** This much more gyration makes a thin link as hard to twist as a cube of its length. */
const MAX_SPIN_BALLAST = 10;
/** The time constant, in seconds, with which ballast decays once nothing holds the body. */
const BALLAST_TIME = 0.05;
/** A sleeping body wakes when the material's force changes by this share. */
export const WAKING_SHARE = 0.03;
/**
 * Havok applies an impulse at once and gravity in four parts. So a body's mean velocity differs from its last by this
 * share of the velocity that gravity adds in a step.
 */
export const GRAVITY_LAG = 3 / 8;

const change = new Motion();
const velocity = new Motion();

/**
 * Applies the material's force to a body of the physics engine. Forces are stored as the accelerations that they cause.
 */
export class Drive {
  /** The acceleration that the material is expected to go on causing. */
  readonly estimate = new Motion();
  /** The body's own gravity. */
  readonly fall = new Vector3();
  /** The factors by which the body's mass and its gyration are raised in the engine's steps. */
  ballast = 1;
  spinBallast = 1;
  /** The change of velocity that it has been given in this frame. */
  readonly given = new Motion();
  stepSeconds = 0;

  /** The estimate when the body was last awake. */
  private readonly wakingEstimate = new Motion();
  private readonly shown = new Motion();

  constructor(
    private readonly body: RigidBody,
    private readonly radius: number,
  ) {}

  get isTouched(): boolean {
    return this.estimate.sizeWithin(this.radius) * this.stepSeconds > NEGLIGIBLE;
  }

  /** The material's force, in weights of the body. */
  get load(): number {
    return this.estimate.linear.length() / Math.max(this.fall.length(), EARTH_GRAVITY);
  }

  /** The mass of the material that the body carries, over its own. */
  get carriedShare(): number {
    return Math.max(this.estimate.linear.dot(this.fall), 0) / Math.max(this.fall.lengthSquared(), EARTH_GRAVITY ** 2);
  }

  /** Whether the material's force is as it was when the body fell asleep. */
  get isUnchanged(): boolean {
    const slack = WAKING_SHARE * (this.fall.length() + this.estimate.linear.length());
    return change.copyFrom(this.estimate).add(this.wakingEstimate, -1).sizeWithin(this.radius) <= slack;
  }

  /** An impact is over before it is reported, and must not be applied again. So the estimate grows only gradually. */
  observe(acceleration: Motion, seconds: number): void {
    const surprise = change.copyFrom(acceleration).add(this.estimate, -1).sizeWithin(this.radius);
    const credible = Math.max(this.fall.length(), EARTH_GRAVITY) + this.estimate.sizeWithin(this.radius);
    this.estimate.add(change, (1 - Math.exp(-seconds / ESTIMATE_TIME)) * Math.min(credible / surprise, 1));
  }

  /**
   * Begins a frame, before its first step of `seconds`. `isHeld` is whether a contact or a joint bears the body, and
   * `chainMass` is the mass that the greatest force on any body that it is linked to would hold up. Its joints
   * act within `lever` of its centre.
   */
  begin(seconds: number, correction: Motion, isHeld: boolean, chainMass: number, lever: number): void {
    const { body, estimate } = this;
    // Havok's chains of light or thin bodies bend under a load.
    const chainLoad = Math.max(chainMass / body.mass, 1);
    // A wheel's joint has no lever, and more gyration would only strain what it is joined to.
    const needed = Math.min(chainMass / body.mass, 1) * Math.min((2 * lever) / this.radius, 1);
    this.spinBallast = 1 + (MAX_SPIN_BALLAST - 1) * needed;
    const load = Math.max(1 + this.carriedShare, this.load / MAX_LOAD);
    this.ballast = Math.max(isHeld ? load : this.ballast * Math.exp(-seconds / BALLAST_TIME), chainLoad);
    body.setBallast(this.ballast, this.spinBallast);
    this.wakingEstimate.copyFrom(estimate);
    this.apply(change.copyFrom(this.given.copyFrom(correction)).add(this.shown, -1));
    this.shown.clear();
  }

  /** Goes on after `release`, with a share of the body's mean velocity taken away. Returns that change, which is reused. */
  resume(share: number): Motion {
    this.body.setBallast(this.ballast, this.spinBallast);
    this.fall.scaleAndAddToRef(-GRAVITY_LAG * this.stepSeconds, this.body.readVelocity(velocity).linear);
    this.apply(change.clear().add(velocity, -share));
    this.given.add(change, 1);
    return change;
  }

  /** Before each step. */
  push(seconds: number): void {
    this.apply(this.feedForward(seconds));
  }

  /** Counts the estimated force as given for some time. Returns its effect, which the next call reuses. */
  feedForward(seconds: number): Motion {
    // Ballast adds inertia but no weight, so its share of gravity is cancelled.
    this.withBallast(change.clear().add(this.estimate, seconds));
    this.fall.scaleAndAddToRef(seconds * (1 / this.ballast - 1), change.linear);
    this.given.add(change, 1);
    return change;
  }

  /** Turns the effect of a force on the body into its effect on the body with its ballast. */
  withBallast(effect: Motion): Motion {
    effect.linear.scaleInPlace(1 / this.ballast);
    effect.angular.scaleInPlace(1 / (this.ballast * this.spinBallast));
    return effect;
  }

  /** After the last step. */
  release(): void {
    this.body.setBallast();
  }

  /** Wakes the body when the material is gone. One that fell asleep on it would otherwise hang in the air. */
  letGo(): void {
    this.release();
    this.body.watchPushes(false);
    if (this.isTouched && this.body.isDynamic && this.body.isAsleep) this.body.accelerate(change.clear());
  }

  /** Adds to the velocity that the app sees, until the next frame. */
  show(velocity: Motion): void {
    this.apply(velocity);
    this.shown.add(velocity, 1);
  }

  private apply(velocityChange: Motion): void {
    if (velocityChange.sizeWithin(this.radius) > NEGLIGIBLE) this.body.accelerate(velocityChange);
  }
}
