import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Table } from "../gpu/table.js";
import type { BodyDynamics } from "../simulation/boundaries.js";
import { EARTH_GRAVITY } from "../simulation/environment.js";
import { MAX_FRAMES_IN_FLIGHT } from "../simulation/simulation.js";
import type { Space } from "../simulation/space.js";
import { Motion } from "./pose.js";
import type { RigidBody } from "./rigid-body.js";
import { stopAtSupport, Support } from "./support.js";

/** Seconds. The estimate of the material's force follows the reports with this time constant. */
const ESTIMATE_TIME = 0.047;
/** Seconds. The engine's body is steered to close its distance from the proxy in this time. */
const STEERING_TIME = 1 / 30;
/**
 * Havok applies an impulse at once and gravity in four parts. So a body that impulses hold still ends each step with
 * this share of a step's fall as its velocity.
 */
const GRAVITY_LAG = 3 / 8;
/** In m/s. Smaller changes of velocity are not passed on, so that a body which nothing touches is left alone. */
const NEGLIGIBLE = 1e-6;

/** What is expected of one frame, kept until its report arrives. */
class Forecast {
  frameNumber = -1;
  seconds = 0;
  readonly leadChange = new Motion();
  readonly supportNormal = new Vector3();
}

const change = new Motion();
const offset = new Motion();
const external = new Motion();
const steady = new Motion();
const measured = new Motion();

/**
 * Makes a dynamic body follow what the material does to its proxy on the GPU, from reports that come frames late.
 * docs/coupling.md explains the scheme.
 */
export class Coupling implements BodyDynamics {
  readonly kick = new Motion();
  readonly acceleration = new Motion();
  isNew = true;

  private readonly support = new Support();
  /** The acceleration that the material is expected to go on causing. */
  private readonly estimate = new Motion();
  /** How far the proxy was ahead, in velocity and in pose, at the end of the last frame reported. */
  private readonly reportedLead = new Motion();
  private readonly reportedOffset = new Motion();
  private reportedFrame: number;
  private readonly forecasts = Array.from({ length: MAX_FRAMES_IN_FLIGHT }, () => new Forecast());

  /** The engine's velocity before this frame, and what it has been given since. */
  private readonly startVelocity = new Motion();
  private readonly given = new Motion();
  private hasPushed = false;
  /** The acceleration with which the material holds the body up against gravity. */
  private readonly lift = new Vector3();
  private stepSeconds = 0;

  constructor(
    private readonly body: RigidBody,
    private readonly radius: number,
    firstFrame: number,
  ) {
    this.reportedFrame = firstFrame - 1;
  }

  get inverseMass(): number {
    return 1 / this.body.mass;
  }

  get inverseInertia(): ArrayLike<number> {
    return this.body.inverseInertia.m;
  }

  get supportNormal(): Vector3 {
    return this.support.normal;
  }

  get supportGrip(): number {
    return this.support.grip;
  }

  get supportArm(): number {
    return this.support.arm;
  }

  /** How far the proxy may be from the body, which goes on at `velocity` until it hears of what stopped the proxy. */
  uncertainty(velocity: Motion): number {
    const unheard = velocity.sizeWithin(this.radius) + this.reportedLead.sizeWithin(this.radius);
    return this.reportedOffset.sizeWithin(this.radius) + unheard * this.stepSeconds * MAX_FRAMES_IN_FLIGHT;
  }

  /** Takes the current row of a frame's reports. */
  receive(frameNumber: number, seconds: number, report: Table, { spacing, unitMass }: Space): void {
    if (frameNumber <= this.reportedFrame) return;
    this.reportedFrame = frameNumber;
    report.getVector("lead.linear", this.reportedLead.linear, spacing);
    report.getVector("lead.angular", this.reportedLead.angular);
    report.getVector("offset.linear", this.reportedOffset.linear, spacing);
    report.getVector("offset.angular", this.reportedOffset.angular);
    report.getVector("impulse.linear", measured.linear, (unitMass * spacing * this.inverseMass) / seconds);
    report.getVector("impulse.angular", measured.angular, (unitMass * spacing ** 2) / seconds);
    Vector3.TransformNormalToRef(measured.angular, this.body.inverseInertia, measured.angular);

    // An impact is over before it is heard of, and must not be expected again. So the estimate grows only gradually.
    const surprise = measured.add(this.estimate, -1).sizeWithin(this.radius);
    const credible = EARTH_GRAVITY + this.estimate.sizeWithin(this.radius);
    this.estimate.add(measured, (1 - Math.exp(-seconds / ESTIMATE_TIME)) * Math.min(credible / surprise, 1));
  }

  /** Gives the engine's body its impulse for one physics step. */
  push(frameNumber: number, seconds: number): void {
    change.clear();
    if (!this.hasPushed) {
      this.hasPushed = true;
      this.lift.scaleToRef(-GRAVITY_LAG * seconds, change.linear);
      this.body.readVelocity(this.startVelocity).add(change, 1);
      change.add(this.correction(frameNumber, seconds, this.given), 1);
    }
    this.stepSeconds = seconds;
    this.given.add(this.estimate, seconds);
    this.apply(change.add(this.estimate, seconds));
  }

  /**
   * Works out how the proxy is to move through the frame that the engine has just stepped.
   * `velocityChange` compares the mean velocities of this frame and the last.
   */
  describe(frameNumber: number, seconds: number, gravity: Vector3, velocityChange: Vector3): void {
    this.kick.clear();
    this.acceleration.clear();
    if (!this.hasPushed) return;
    this.hasPushed = false;

    const { body, estimate, given } = this;
    const velocity = body.readVelocity(measured);
    external.copyFrom(velocity).add(this.startVelocity, -1).add(given, -1);

    // What the engine was given is taken off the lead. The part that only cancels gravity and the like is spread over
    // the frame, as they are, so that the proxy of a body at rest is truly at rest.
    cancelling(external.linear, estimate.linear, seconds, steady.linear);
    cancelling(external.angular, estimate.angular, seconds, steady.angular);
    this.kick.add(steady, 1).add(given, -1);
    this.acceleration.add(steady, -1 / seconds);

    const fall = gravity.scaleToRef(body.gravityFactor, offset.linear);
    const reaction = fall.scaleAndAddToRef(-seconds, external.linear);
    velocity.linear.scaleAndAddToRef(body.linearDamping * seconds, reaction);
    const noise = 0.15 * fall.length() * seconds + 0.03 * given.linear.length() + 0.01 * velocity.linear.length();
    this.support.detect(reaction, noise + NEGLIGIBLE, velocity, this.radius);
    const isTouched = estimate.sizeWithin(this.radius) * seconds > NEGLIGIBLE;
    this.support.amend(this.kick, this.acceleration, fall, velocityChange, isTouched);
    this.forecast(frameNumber, seconds);

    // Between frames, let the body show the velocity with which it really moves.
    this.lift.copyFrom(this.support.isHolding ? Vector3.ZeroReadOnly : steady.linear).scaleInPlace(1 / seconds);
    this.lift.scaleToRef(GRAVITY_LAG * this.stepSeconds, change.clear().linear);
    this.apply(change);
  }

  private forecast(frameNumber: number, seconds: number): void {
    const forecast = this.forecasts[frameNumber % this.forecasts.length];
    forecast.frameNumber = frameNumber;
    forecast.seconds = seconds;
    forecast.supportNormal.copyFrom(this.support.normal);
    forecast.leadChange.copyFrom(this.kick).add(this.acceleration, seconds).add(this.estimate, seconds);
    this.support.dropHeld(forecast.leadChange);
  }

  /** The change of velocity that brings the engine's body to where the proxy should have got to by now. */
  private correction(frameNumber: number, seconds: number, lead: Motion): Motion {
    lead.copyFrom(this.reportedLead);
    offset.copyFrom(this.reportedOffset);
    for (let frame = this.reportedFrame + 1; frame < frameNumber; frame++) {
      const forecast = this.forecasts[frame % this.forecasts.length];
      if (forecast.frameNumber !== frame) continue;
      lead.add(forecast.leadChange, 1);
      stopAtSupport(lead.linear, offset.linear, forecast.supportNormal, forecast.seconds);
      offset.add(lead, forecast.seconds);
    }
    return lead.add(offset, 1 / Math.max(STEERING_TIME, 2 * seconds));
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
