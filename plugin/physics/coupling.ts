import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Table } from "../gpu/table.js";
import type { BodyDynamics } from "../simulation/boundaries.js";
import { EARTH_GRAVITY } from "../simulation/environment.js";
import { MAX_FRAMES_IN_FLIGHT } from "../simulation/simulation.js";
import type { Space } from "../simulation/space.js";
import { Motion } from "./pose.js";
import type { RigidBody } from "./rigid-body.js";
import { Steering } from "./steering.js";
import { Support } from "./support.js";

/** Seconds. The estimate of the material's force follows the reports with this time constant. */
const ESTIMATE_TIME = 0.047;
/** Havok's contacts chatter under a load of many times a body's weight. Beyond this many, the body gets ballast. */
const MAX_LOAD = 2;
/** Seconds in which a body sheds its ballast, once it has left its support. */
const BALLAST_TIME = 0.05;
/** A change of the material's force by this share wakes a body. */
const WAKING_SHARE = 0.03;
/**
 * Havok applies an impulse at once and gravity in four parts. So a body that impulses hold still ends each step with
 * this share of a step's fall as its velocity.
 */
const GRAVITY_LAG = 3 / 8;
/** In m/s. Each step, Havok takes up to `BRAKING` off the speed of a body that is slower than `BRAKED_SPEED`. */
const BRAKING = 0.006;
const BRAKED_SPEED = 0.2;
/** In m/s. Smaller changes of velocity are not passed on, so that a body which nothing touches is left alone. */
const NEGLIGIBLE = 1e-6;

const change = new Motion();
const velocity = new Motion();
const external = new Motion();
const steady = new Motion();
const unexplained = new Vector3();

/**
 * Makes a dynamic body follow what the material does to its proxy on the GPU, from reports that come frames late.
 * Forces are kept as the accelerations that they cause. docs/coupling.md explains the scheme.
 */
export class Coupling implements BodyDynamics {
  readonly kick = new Motion();
  readonly acceleration = new Motion();
  readonly support = new Support();
  isNew = true;

  private readonly steering: Steering;
  /** What the material is expected to go on doing, and what that was when the body was last awake. */
  private readonly estimate = new Motion();
  private readonly wakingEstimate = new Motion();
  /** The factor by which the body is made heavier, in the engine's steps and on the GPU. */
  private ballast = 1;
  /** The body's own gravity, and the part of it that the material holds it up against. */
  private readonly fall = new Vector3();
  private readonly lift = new Vector3();

  /** The engine's velocity before this frame, and what it has been given since. */
  private readonly startVelocity = new Motion();
  private readonly given = new Motion();
  private hasPushed = false;
  private isLeftAsleep = false;
  private stepSeconds = 0;

  constructor(
    private readonly body: RigidBody,
    private readonly radius: number,
    firstFrame: number,
  ) {
    this.steering = new Steering(firstFrame - 1);
  }

  get inverseMass(): number {
    return 1 / (this.ballast * this.body.mass);
  }

  get inverseGyration(): ArrayLike<number> {
    return this.body.inverseGyration.m;
  }

  /** How far the proxy may be from a body that goes on at this velocity until it hears what stopped the proxy. */
  uncertainty(bodyVelocity: Motion): number {
    const { lead, offset } = this.steering;
    const unheard = bodyVelocity.sizeWithin(this.radius) + lead.sizeWithin(this.radius);
    return offset.sizeWithin(this.radius) + unheard * this.stepSeconds * MAX_FRAMES_IN_FLIGHT;
  }

  /** Takes the current row of a frame's reports. */
  receive(frameNumber: number, seconds: number, report: Table, { spacing, unitMass }: Space): void {
    if (frameNumber <= this.steering.reportedFrame) return;
    this.steering.receive(frameNumber, report, spacing);
    const scale = (unitMass * spacing) / (this.body.mass * seconds);
    report.getVector("impulse.linear", change.linear, scale);
    report.getVector("impulse.angular", change.angular, scale * spacing);
    Vector3.TransformNormalToRef(change.angular, this.body.inverseGyration, change.angular);

    // An impact is over before it is heard of, and must not be expected again. So the estimate grows only gradually.
    const surprise = change.add(this.estimate, -1).sizeWithin(this.radius);
    const credible = EARTH_GRAVITY + this.estimate.sizeWithin(this.radius);
    this.estimate.add(change, (1 - Math.exp(-seconds / ESTIMATE_TIME)) * Math.min(credible / surprise, 1));
  }

  /** Gives the engine's body its impulse for one physics step. `release` must follow the frame's last step. */
  push(frameNumber: number, seconds: number): void {
    const { body, given } = this;
    const isFirst = !this.hasPushed;
    this.hasPushed = true;
    this.stepSeconds = seconds;
    if (isFirst) {
      body.readVelocity(this.startVelocity);
      this.steering.correction(frameNumber, seconds, given);
      this.isLeftAsleep = body.isAsleep && this.isUndisturbed();
      if (this.isLeftAsleep) given.clear();
      else this.beginPushing(seconds);
    }
    if (this.isLeftAsleep) return;

    // Ballast weighs nothing, so its share of gravity is taken back.
    change.clear().add(this.estimate, seconds / this.ballast);
    this.fall.scaleAndAddToRef(seconds * (1 / this.ballast - 1), change.linear);
    given.add(change, 1);
    this.apply(change);
  }

  release(): void {
    this.body.setBallast(1);
  }

  /**
   * Works out how the proxy is to move through the frame that the engine has just stepped.
   * `meanChange` compares the mean velocities of this frame and the last.
   */
  describe(frameNumber: number, seconds: number, gravity: Vector3, meanChange: Vector3): void {
    const { body, estimate, given, kick, acceleration, support, fall, ballast } = this;
    kick.clear();
    acceleration.clear();
    gravity.scaleToRef(body.gravityFactor, fall);
    if (!this.hasPushed) return;
    this.hasPushed = false;
    external.copyFrom(body.readVelocity(velocity)).add(this.startVelocity, -1).add(given, -1);
    this.detectSupport(seconds);

    // What the engine was given comes off the lead. The part that only cancels gravity or a support is spread over the
    // frame, as they are, so that the proxy of a body at rest is truly at rest.
    if (!support.isHolding) fall.scaleToRef(seconds, external.clear().linear);
    cancelling(external.linear, estimate.linear, seconds / ballast, steady.linear);
    cancelling(external.angular, estimate.angular, seconds / ballast, steady.angular);
    kick.add(steady, 1).add(given, -1);
    acceleration.add(steady, -1 / seconds);

    const isTouched = estimate.sizeWithin(this.radius) * seconds > NEGLIGIBLE;
    if (isTouched) this.hideBraking(seconds, meanChange);
    support.amend(kick, acceleration, fall.scaleToRef(1 / ballast, unexplained), meanChange, isTouched);
    support.dropHeld(
      change
        .copyFrom(kick)
        .add(acceleration, seconds)
        .add(estimate, seconds / ballast),
    );
    this.steering.forecast(frameNumber, seconds, change, support.normal);

    // Between frames, let the body show the velocity with which it really moves.
    steady.linear.scaleToRef(support.isHolding ? 0 : 1 / seconds, this.lift);
    this.lift.scaleToRef(GRAVITY_LAG * this.stepSeconds, change.clear().linear);
    if (!body.isAsleep) this.apply(change);
  }

  private beginPushing(seconds: number): void {
    const load = this.estimate.linear.length() / (MAX_LOAD * Math.max(this.fall.length(), EARTH_GRAVITY));
    this.ballast = Math.max(this.support.isHolding ? load : this.ballast * Math.exp(-seconds / BALLAST_TIME), 1);
    this.body.setBallast(this.ballast);
    this.wakingEstimate.copyFrom(this.estimate);

    if (this.body.isAsleep) this.lift.setAll(0);
    this.lift.scaleToRef(-GRAVITY_LAG * seconds, change.clear().linear);
    this.startVelocity.add(change, 1);
    this.apply(change.add(this.given, 1));
  }

  /** Whether the material does to a sleeping body what it did before, and either a support or that holds it up. */
  private isUndisturbed(): boolean {
    const slack = WAKING_SHARE * (this.fall.length() + this.estimate.linear.length());
    const isBorne =
      this.support.isHolding || this.fall.addToRef(this.estimate.linear, unexplained).length() < slack / 6;
    return (
      isBorne &&
      change.copyFrom(this.estimate).add(this.wakingEstimate, -1).sizeWithin(this.radius) <= slack &&
      this.given.sizeWithin(this.radius) < BRAKING
    );
  }

  /** Whatever gravity, damping and the material do not explain of a change of velocity is a support's doing. */
  private detectSupport(seconds: number): void {
    const { fall, given, body } = this;
    fall.scaleAndAddToRef(-seconds, unexplained.copyFrom(external.linear));
    velocity.linear.scaleAndAddToRef(body.linearDamping * seconds, unexplained);
    const noise = 0.15 * fall.length() * seconds + 0.03 * given.linear.length() + 0.01 * velocity.linear.length();
    this.support.detect(unexplained, Math.max(noise, (BRAKING * seconds) / this.stepSeconds), velocity, this.radius);
  }

  /** If the proxy felt Havok's braking, late corrections would feed back through it and rock the body. */
  private hideBraking(seconds: number, meanChange: Vector3): void {
    if (velocity.linear.length() > BRAKED_SPEED) return;
    this.fall.scaleAndAddToRef(-seconds, meanChange.subtractToRef(this.given.linear, unexplained));
    if (unexplained.length() < (BRAKING * seconds) / this.stepSeconds) this.kick.linear.subtractInPlace(unexplained);
  }

  private apply(velocityChange: Motion): void {
    if (velocityChange.sizeWithin(this.radius) > NEGLIGIBLE) this.body.accelerate(velocityChange);
  }
}

/** As much of the opposite of `change` as an acceleration supplies in that time. */
function cancelling(change: Vector3, acceleration: Vector3, seconds: number, result: Vector3): void {
  const share = (-seconds * Vector3.Dot(acceleration, change)) / (change.lengthSquared() + 1e-20);
  change.scaleToRef(-Math.min(Math.max(share, 0), 1), result);
}
