import { Vector3, type Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { BODY_REPORT } from "#shaders/simulation/report.wgsl";
import type { Table } from "../../gpu/table.js";
import type { Space } from "../../math/space.js";
import type { BodyDynamics } from "../../simulation/boundaries/boundaries.js";
import { MAX_LATENCY } from "../../simulation/readback/reports.js";
import type { Mover } from "../bodies/mover.js";
import { Motion } from "../bodies/pose.js";
import type { RigidBody } from "../bodies/rigid-body.js";
import type { Contact } from "../constraints/contacts.js";
import type { Member } from "../constraints/row.js";
import { Drive, GRAVITY_LAG } from "./drive.js";
import type { Outline } from "./impact.js";
import { Steering } from "./steering.js";

/** Havok slows a body by up to this many m/s², while it is slower than 0.1 m/s in any part of a step. */
export const BRAKING = 0.33;
const BRAKED_SPEED = 0.2;

const scratch = new Motion();

/**
 * Ties one dynamic body of the physics engine to its proxy on the GPU, through reports that come frames late. An
 * `Island` calls it, for all the bodies that act on each other. docs/coupling.md explains the scheme.
 */
export class Coupling implements BodyDynamics, Member {
  readonly kick = new Motion();
  readonly acceleration = new Motion();
  isNew = true;
  isBraced = false;
  lever = 0;

  readonly startVelocity = new Motion();
  readonly endVelocity = new Motion();
  readonly work = new Motion();
  /** The feedback that the engine's body was given in this frame. */
  readonly correction = new Motion();
  /** Its contacts with other bodies, and whether they were found while it slept, and so still hold. */
  contacts: readonly Contact[] = [];
  areContactsFinal = false;

  readonly steering: Steering;
  readonly drive: Drive;
  readonly body: RigidBody;
  private readonly lastPushes = new Motion();
  private readonly braking = new Vector3();

  constructor(
    readonly mover: Mover,
    readonly slot: number,
    readonly outlines: readonly Outline[],
    firstFrame: number,
  ) {
    this.body = mover.body!;
    this.steering = new Steering(firstFrame - 1);
    this.drive = new Drive(this.body, mover.radius);
    this.body.readVelocity(this.endVelocity);
    this.body.watchPushes(true);
  }

  get inverseMass(): number {
    return 1 / this.body.mass;
  }

  get engineInverseMass(): number {
    return this.inverseMass / this.drive.ballast;
  }

  get engineInverseSpinMass(): number {
    return this.engineInverseMass / this.drive.spinBallast;
  }

  get inverseGyration(): Matrix {
    return this.body.inverseGyration;
  }

  get meanVelocity(): Motion {
    return this.mover.velocity;
  }

  get offset(): Motion {
    return this.steering.offset;
  }

  /** Whether the body touches the material, and the physics engine has not put it to sleep. */
  get isAwakeInMaterial(): boolean {
    return this.drive.isTouched && !this.body.isAsleep;
  }

  /** How far the proxy may be from a body that keeps its velocity until a report shows what stopped the proxy. */
  get uncertainty(): number {
    const { radius, velocity } = this.mover;
    const { reportedLead, reportedOffset } = this.steering;
    const unreported = velocity.sizeWithin(radius) + reportedLead.sizeWithin(radius);
    return reportedOffset.sizeWithin(radius) + unreported * MAX_LATENCY;
  }

  /** Takes the current row of a frame's reports. */
  receive(frameNumber: number, seconds: number, report: Table<typeof BODY_REPORT>, { spacing, unitMass }: Space): void {
    if (frameNumber <= this.steering.reportedFrame) return;
    this.steering.receive(frameNumber, report, spacing);
    const scale = (unitMass * spacing) / (this.body.mass * seconds);
    report.getVector("impulse.linear", scratch.linear, scale);
    report.getVector("impulse.angular", scratch.angular, scale * spacing);
    Vector3.TransformNormalToRef(scratch.angular, this.body.inverseGyration, scratch.angular);
    this.drive.observe(scratch, seconds);
  }

  /** Reads what the engine's steps did. Sets `work` to the change of velocity that is not gravity's, Silt's or the app's. */
  measure(seconds: number, gravity: Vector3): void {
    const { body, drive, startVelocity, endVelocity, work } = this;
    this.lever = 0;
    gravity.scaleToRef(body.gravityFactor, drive.fall);
    // A sleeping body is held as if it had been given its load.
    if (body.isAsleep) {
      drive.given.clear();
      drive.feedForward(seconds);
      endVelocity.clear();
      body.pushes.clear();
    }
    startVelocity.copyFrom(endVelocity).add(this.correction, 1).add(body.pushes, 1);
    work.clear().add(endVelocity, -1).add(drive.given, -1).add(body.pushes, -1).add(body.readVelocity(endVelocity), 1);
    drive.fall.scaleAndAddToRef(-seconds, work.linear);
    drive.given.clear();
  }

  /**
   * Sets the proxy's acceleration. `work` is what the joints and contacts do not explain. For a body that `isAlone`,
   * that is something which Silt cannot see, and is passed on. Otherwise it is mostly their error, and would feed back.
   */
  takeExternal(seconds: number, isAlone: boolean): void {
    const { acceleration, braking, work, body, drive, meanVelocity } = this;
    if (this.isNew || body.isAsleep) work.clear();
    // If the proxy felt Havok's braking, late corrections would feed back through it and rock the body.
    const most = this.endVelocity.linear.length() < BRAKED_SPEED ? BRAKING * seconds : 0;
    work.linear.scaleToRef(Math.min(most / (work.linear.length() || 1), 1), braking);
    work.linear.subtractInPlace(braking);
    // The part of the app's pushes that it also gave in the last frame is a force, and is spread over this one.
    const { pushes } = body;
    const steadyShare = Math.min(Math.max(pushes.dot(this.lastPushes) / (pushes.dot(pushes) || 1), 0), 1);
    this.lastPushes.copyFrom(pushes);
    this.kick.clear().add(pushes, 1 - steadyShare);
    acceleration.clear().add(pushes, steadyShare / seconds);
    if (isAlone) acceleration.add(work, 1 / seconds);
    acceleration.linear.addInPlace(drive.fall);
    body.pushes.clear();

    // The body's damping acts on the material that it carries too.
    const rateOf = (damping: number): number =>
      Math.min((drive.carriedShare + Number(!isAlone)) * damping, 0.5 / seconds);
    meanVelocity.linear.scaleAndAddToRef(-rateOf(body.linearDamping), acceleration.linear);
    meanVelocity.angular.scaleAndAddToRef(-rateOf(body.angularDamping), acceleration.angular);
  }

  /** Slows the proxy as Havok slows a body. That is what brings a hinged one to rest. */
  brake(seconds: number): void {
    const { linear } = this.meanVelocity;
    const speed = linear.length();
    if (speed < BRAKED_SPEED / 2)
      linear.scaleAndAddToRef(-Math.min(BRAKING / speed, 0.25 / seconds), this.acceleration.linear);
  }

  /** Records what to expect of the frame. */
  forecast(frameNumber: number, seconds: number, isTouched: boolean): void {
    const { mover, drive, endVelocity } = this;
    const forecast = this.steering.open(frameNumber);
    forecast.seconds = seconds;
    forecast.haste = mover.haste;
    forecast.leadChange.clear().add(this.correction, -1).linear.subtractInPlace(this.braking);
    forecast.estimate.copyFrom(drive.estimate);
    forecast.climb = mover.velocity.linear.y;
    forecast.height = mover.center.y;
    forecast.isBraced = this.isBraced;

    const lag = scratch.copyFrom(mover.velocity).add(endVelocity, -1);
    const most = GRAVITY_LAG * drive.stepSeconds * Math.max(drive.fall.length(), drive.estimate.linear.length());
    forecast.lost.copyFrom(lag);
    lag.linear.scaleInPlace(Math.min(most / (lag.linear.length() || 1), 1));
    lag.angular.scaleInPlace(Math.min(most / (mover.radius * lag.angular.length() || 1), 1));
    forecast.lost.add(lag, -1);
    // A body that impulses hold still should not seem to move.
    if (isTouched && !this.body.isAsleep) drive.show(lag);
    this.correction.clear();
  }
}
