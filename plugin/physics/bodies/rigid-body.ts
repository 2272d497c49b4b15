import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { isAsleep, scaleMass } from "../../internals/physics.js";
import { pushListenersOf } from "../../internals/pushes.js";
import { MotionType } from "./engine.js";
import { Motion, type Pose } from "./pose.js";

const axes = new Matrix();
const principal = new Matrix();
const orientation = new Quaternion();
const impulse = new Vector3();
const velocity = new Motion();

/** One body of the physics engine, or one thin instance of it. Reads its velocity and mass, and applies impulses. */
export class RigidBody {
  mass = 1;
  readonly localCenter = new Vector3();
  /** Inertia per unit mass and its inverse, in world space. An axis that the engine has locked has zero in both. */
  readonly gyration = new Matrix();
  readonly inverseGyration = new Matrix();
  /** While it is watched, this sums the changes of velocity that others give it. */
  readonly pushes = new Motion();
  private isAccelerating = false;
  private ballast = 1;
  private spinBallast = 1;
  private removeBallast?: () => void;
  private readonly center = new Vector3();

  constructor(
    readonly body: PhysicsBody,
    readonly instance: number | undefined,
    private readonly readPose: () => Pose,
  ) {}

  get exists(): boolean {
    return !this.body.isDisposed && (this.instance ?? -1) < this.body.numInstances;
  }

  get isDynamic(): boolean {
    return this.exists && (this.body.getMotionType(this.instance) as number) === MotionType.dynamic;
  }

  get isAnimated(): boolean {
    return this.exists && (this.body.getMotionType(this.instance) as number) === MotionType.animated;
  }

  get isAsleep(): boolean {
    return isAsleep(this.body, this.instance);
  }

  get gravityFactor(): number {
    return this.body.getGravityFactor(this.instance);
  }

  /** Per second. */
  get linearDamping(): number {
    return this.body.getLinearDamping(this.instance);
  }

  get angularDamping(): number {
    return this.body.getAngularDamping(this.instance);
  }

  /** Reads the mass properties, which the app may change at any time. */
  measure(pose: Pose): void {
    const { mass = 0, centerOfMass, inertia, inertiaOrientation } = this.body.getMassProperties(this.instance);
    this.mass = mass;
    this.localCenter.copyFrom(centerOfMass ?? Vector3.ZeroReadOnly);
    pose.rotation.multiplyToRef(inertiaOrientation ?? Quaternion.Identity(), orientation).toRotationMatrix(axes);
    const { x, y, z } = inertia ?? Vector3.ZeroReadOnly;
    inWorldAxes(x, y, z, this.gyration);
    inWorldAxes(x && 1 / x, y && 1 / y, z && 1 / z, this.inverseGyration);
  }

  /** Multiplies the body's mass and its gyration in the engine by factors, until this is called again without them. */
  setBallast(factor = 1, spinFactor = 1): void {
    if (!this.body.isDisposed) this.removeBallast?.();
    this.ballast = factor;
    this.spinBallast = spinFactor;
    this.removeBallast =
      factor * spinFactor === 1 ? undefined : scaleMass(this.body, this.instance, factor, spinFactor);
  }

  readVelocity(result: Motion): Motion {
    this.body.getLinearVelocityToRef(result.linear, this.instance);
    this.body.getAngularVelocityToRef(result.angular, this.instance);
    return result;
  }

  /** The velocity of the point of it that is at a place in the world. */
  readVelocityAt(point: Vector3, result: Vector3): Vector3 {
    this.readVelocity(velocity);
    if (velocity.angular.lengthSquared() === 0) return result.copyFrom(velocity.linear);
    const { centerOfMass = Vector3.ZeroReadOnly } = this.body.getMassProperties(this.instance);
    point.subtractToRef(this.readPose().toWorld(centerOfMass, this.center), result);
    return Vector3.CrossToRef(velocity.angular, result, result).addInPlace(velocity.linear);
  }

  watchPushes(isWatched: boolean): void {
    this.pushes.clear();
    if (isWatched) pushListenersOf(this.body).add(this.notePush);
    else pushListenersOf(this.body).delete(this.notePush);
  }

  /** Changes the velocity by way of impulses. */
  accelerate(change: Motion): void {
    this.readPose().toWorld(this.localCenter, this.center);
    const mass = this.ballast * this.mass;
    this.isAccelerating = true;
    this.body.applyImpulse(change.linear.scaleToRef(mass, impulse), this.center, this.instance);
    Vector3.TransformNormalToRef(change.angular, this.gyration, impulse);
    this.body.applyAngularImpulse(impulse.scaleInPlace(mass * this.spinBallast), this.instance);
    this.isAccelerating = false;
  }

  private readonly notePush = (sign: number): void => {
    if (!this.isAccelerating && this.exists) this.pushes.add(this.readVelocity(velocity), sign);
  };
}

function inWorldAxes(x: number, y: number, z: number, result: Matrix): void {
  Matrix.ScalingToRef(x, y, z, principal);
  axes.transposeToRef(result).multiplyToRef(principal, result).multiplyToRef(axes, result);
}
