import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { hasJoint, isAsleep, scaleMass } from "../../internals/physics.js";
import { MotionType } from "./engine.js";
import type { Motion, Pose } from "./pose.js";

const axes = new Matrix();
const principal = new Matrix();
const orientation = new Quaternion();
const impulse = new Vector3();

/** One body of the physics engine, or one thin instance of it. Reads its velocity and mass, and applies impulses. */
export class RigidBody {
  mass = 1;
  isJointed = false;
  readonly rotation = new Quaternion();
  readonly localCenter = new Vector3();
  /** Inertia per unit mass and its inverse, in world space. An axis that the engine has locked has zero in both. */
  readonly gyration = new Matrix();
  readonly inverseGyration = new Matrix();
  private ballast = 1;
  private removeBallast?: () => void;
  private readonly center = new Vector3();

  constructor(
    readonly body: PhysicsBody,
    private readonly instance: number | undefined,
    private readonly readPose: () => Pose,
  ) {}

  get isDynamic(): boolean {
    const exists = !this.body.isDisposed && (this.instance ?? -1) < this.body.numInstances;
    return exists && (this.body.getMotionType(this.instance) as number) === MotionType.dynamic;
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

  /** Reads the mass properties, which the app may change at any time. */
  measure(pose: Pose): void {
    const { mass = 0, centerOfMass, inertia, inertiaOrientation } = this.body.getMassProperties(this.instance);
    this.mass = mass;
    this.rotation.copyFrom(pose.rotation);
    this.isJointed = hasJoint(this.body, this.instance);
    this.localCenter.copyFrom(centerOfMass ?? Vector3.ZeroReadOnly);
    pose.rotation.multiplyToRef(inertiaOrientation ?? Quaternion.Identity(), orientation).toRotationMatrix(axes);
    const { x, y, z } = inertia ?? Vector3.ZeroReadOnly;
    inWorldAxes(x, y, z, this.gyration);
    inWorldAxes(x && 1 / x, y && 1 / y, z && 1 / z, this.inverseGyration);
  }

  /** Multiplies the body's mass in the engine by a factor, until this is called again with 1. */
  setBallast(factor: number): void {
    if (!this.body.isDisposed) this.removeBallast?.();
    this.ballast = factor;
    this.removeBallast = factor === 1 ? undefined : scaleMass(this.body, this.instance, factor);
  }

  get angularDamping(): number {
    return this.body.getAngularDamping(this.instance);
  }

  readVelocity(result: Motion): Motion {
    this.body.getLinearVelocityToRef(result.linear, this.instance);
    this.body.getAngularVelocityToRef(result.angular, this.instance);
    return result;
  }

  /** Changes the velocity by way of impulses. */
  accelerate(change: Motion): void {
    this.readPose().toWorld(this.localCenter, this.center);
    const mass = this.ballast * this.mass;
    this.body.applyImpulse(change.linear.scaleToRef(mass, impulse), this.center, this.instance);
    Vector3.TransformNormalToRef(change.angular, this.gyration, impulse);
    this.body.applyAngularImpulse(impulse.scaleInPlace(mass), this.instance);
  }
}

function inWorldAxes(x: number, y: number, z: number, result: Matrix): void {
  Matrix.ScalingToRef(x, y, z, principal);
  axes.transposeToRef(result).multiplyToRef(principal, result).multiplyToRef(axes, result);
}
