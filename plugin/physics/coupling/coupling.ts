import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { BODY_REPORT } from "#shaders/simulation/report.wgsl";
import type { Table } from "../../gpu/table.js";
import type { Space } from "../../math/space.js";
import type { BodyDynamics } from "../../simulation/boundaries/boundaries.js";
import { MAX_FRAMES_IN_FLIGHT } from "../../simulation/readback/reports.js";
import { Motion } from "../bodies/pose.js";
import type { RigidBody } from "../bodies/rigid-body.js";
import { BRAKING, Drive } from "./drive.js";
import { Joint } from "./joint.js";
import { Steering } from "./steering.js";
import { Support } from "./support.js";

/** In m/s. Havok brakes only bodies that are slower. */
const BRAKED_SPEED = 0.2;

const scratch = new Motion();
const velocity = new Motion();
const external = new Motion();
const steady = new Motion();
const leadChange = new Motion();
const unexplained = new Vector3();

/**
 * Makes a dynamic body follow what the material does to its proxy on the GPU, from reports that come frames late.
 * docs/coupling.md explains the scheme.
 */
export class Coupling implements BodyDynamics {
  readonly kick = new Motion();
  readonly acceleration = new Motion();
  readonly support = new Support();
  joint?: Joint;
  isNew = true;

  private readonly steering: Steering;
  private readonly drive: Drive;
  /** Whether the engine is in the middle of a frame, and whether it has stepped one that is not yet described. */
  private isPushing = false;
  private hasPushed = false;

  constructor(
    private readonly body: RigidBody,
    private readonly radius: number,
    firstFrame: number,
  ) {
    this.steering = new Steering(firstFrame - 1);
    this.drive = new Drive(body, radius);
  }

  get inverseMass(): number {
    return 1 / (this.drive.ballast * this.body.mass);
  }

  get inverseGyration(): ArrayLike<number> {
    return this.body.inverseGyration.m;
  }

  /** Whether the body touches the material, and the physics engine has not put it to sleep. */
  get isAwakeInMaterial(): boolean {
    return this.drive.isTouched && !this.body.isAsleep;
  }

  /** How far the proxy may be from a body that keeps this velocity until a report shows what stopped the proxy. */
  uncertainty(bodyVelocity: Motion): number {
    const { lead, offset } = this.steering;
    const unreported = bodyVelocity.sizeWithin(this.radius) + lead.sizeWithin(this.radius);
    return offset.sizeWithin(this.radius) + unreported * this.drive.stepSeconds * MAX_FRAMES_IN_FLIGHT;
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

  /** Gives the engine's body its impulse for one physics step. `release` must follow the frame's last step. */
  push(frameNumber: number, seconds: number): void {
    if (!this.isPushing) {
      const isHeld = this.support.isHolding || this.joint !== undefined;
      this.drive.begin(seconds, this.steering.correction(frameNumber, seconds, scratch), isHeld);
    }
    this.isPushing = this.hasPushed = true;
    this.drive.push(seconds);
  }

  release(): void {
    this.isPushing = false;
    this.drive.release();
  }

  letGo(): void {
    this.drive.letGo();
  }

  /**
   * Works out how the proxy is to move through the frame that the engine has just stepped.
   * `meanChange` compares the mean velocities of this frame and the last.
   */
  describe(frameNumber: number, seconds: number, gravity: Vector3, meanChange: Vector3): void {
    this.kick.clear();
    this.acceleration.clear();
    gravity.scaleToRef(this.body.gravityFactor, this.drive.fall);
    this.joint = this.body.isJointed ? (this.joint ?? new Joint()) : undefined;
    const wasStepped = this.hasPushed && seconds > 0;
    this.hasPushed = false;
    if (!wasStepped) return;
    this.body.readVelocity(velocity);
    if (this.joint) this.describeJointed(this.joint, seconds);
    else this.describeLoose(seconds, meanChange);
    this.steering.forecast(frameNumber, seconds, leadChange, this.support.normal);
  }

  private describeLoose(seconds: number, meanChange: Vector3): void {
    const { kick, acceleration, support, drive } = this;
    const { estimate, given, fall, ballast, isTouched } = drive;
    external.copyFrom(velocity).add(drive.startVelocity, -1).add(given, -1);
    fall.scaleAndAddToRef(-seconds, unexplained.copyFrom(external.linear));
    velocity.linear.scaleAndAddToRef(this.body.linearDamping * seconds, unexplained);
    support.detect(unexplained, this.noise(seconds) + 0.01 * velocity.linear.length(), velocity, this.radius);

    // The impulses that the engine was given are subtracted from the lead. The part that only cancels gravity or a
    // support is spread over the frame, as those forces are, so that the proxy of a body at rest is truly at rest.
    if (!support.isHolding) fall.scaleToRef(seconds, external.clear().linear);
    cancelling(external.linear, estimate.linear, seconds / ballast, steady.linear);
    cancelling(external.angular, estimate.angular, seconds / ballast, steady.angular);
    kick.add(steady, 1).add(given, -1);
    acceleration.add(steady, -1 / seconds);

    if (isTouched) this.hideBraking(seconds, meanChange);
    support.amend(kick, acceleration, fall.scaleToRef(1 / ballast, scratch.linear), meanChange, isTouched);
    leadChange.copyFrom(kick).add(acceleration, seconds);
    support.dropHeld(leadChange.add(estimate, seconds / ballast));
    if (!support.isHolding) drive.showVelocity(steady.linear.scaleInPlace(1 / seconds));
  }

  /** The same as `describeLoose`, along the one degree of freedom that a jointed body is known to have. */
  private describeJointed(joint: Joint, seconds: number): void {
    const { body, drive } = this;
    const { freedom, gauge } = joint;
    this.support.clear();
    leadChange.clear();
    joint.learn(body, velocity);
    const fallen = seconds * Vector3.Dot(gauge.linear, drive.fall);
    const driven = gauge.dot(drive.given) + fallen;
    const damped = (Math.max(body.linearDamping, body.angularDamping) * seconds + 0.03) * Math.abs(gauge.dot(velocity));
    if (Math.abs(joint.speedGain(drive.startVelocity, velocity) - driven) > this.noise(seconds) + damped) {
      // A motor, a spring or a limit is acting on it. The proxy follows the engine's path, and only the estimated force
      // acts on the body.
      freedom.clear();
      return;
    }
    const weight = fallen / drive.ballast;
    const expected = (seconds * gauge.dot(drive.estimate)) / drive.ballast;
    const spread = -weight * Math.min(Math.max(-expected / (weight || 1), 0), 1);
    this.kick.add(freedom, spread + weight - driven);
    this.acceleration.add(freedom, -spread / seconds);
    leadChange.add(freedom, expected + weight - driven);
  }

  /** If the proxy felt Havok's braking, late corrections would feed back through it and rock the body. */
  private hideBraking(seconds: number, meanChange: Vector3): void {
    if (velocity.linear.length() > BRAKED_SPEED) return;
    this.drive.fall.scaleAndAddToRef(-seconds, meanChange.subtractToRef(this.drive.given.linear, unexplained));
    if (unexplained.length() < this.braking(seconds)) this.kick.linear.subtractInPlace(unexplained);
  }

  private braking(seconds: number): number {
    return (BRAKING * seconds) / this.drive.stepSeconds;
  }

  /** The most that the engine's numerical error adds to a frame's change of velocity. */
  private noise(seconds: number): number {
    const { fall, given } = this.drive;
    return Math.max(0.15 * fall.length() * seconds + 0.03 * given.linear.length(), this.braking(seconds));
  }
}

/** The part of `change` that an acceleration cancels in that time, negated. */
function cancelling(change: Vector3, acceleration: Vector3, seconds: number, result: Vector3): void {
  const share = (-seconds * Vector3.Dot(acceleration, change)) / (change.lengthSquared() + 1e-20);
  change.scaleToRef(-Math.min(Math.max(share, 0), 1), result);
}
