import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { MotionType } from "./engine.js";
import { Motion, type Pose } from "./pose.js";

const axes = new Matrix();
const principal = new Matrix();
const orientation = new Quaternion();
const impulse = new Vector3();

/** One body of the physics engine, or one thin instance of it: velocities and mass out, impulses in. */
export class RigidBody {
  mass = 1;
  readonly localCenter = new Vector3();
  /** In world space, as of the last `measure`. An axis that the engine has locked has zero in both. */
  readonly inertia = new Matrix();
  readonly inverseInertia = new Matrix();
  private readonly center = new Vector3();

  constructor(
    readonly body: PhysicsBody,
    private readonly instance: number | undefined,
    private readonly readPose: () => Pose,
  ) {}

  get isDynamic(): boolean {
    return !this.body.isDisposed && (this.body.getMotionType(this.instance) as number) === MotionType.dynamic;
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
    this.localCenter.copyFrom(centerOfMass ?? Vector3.ZeroReadOnly);
    pose.rotation.multiplyToRef(inertiaOrientation ?? Quaternion.Identity(), orientation).toRotationMatrix(axes);
    // The engine gives inertia per unit of mass.
    const { x, y, z } = (inertia ?? Vector3.Zero()).scaleInPlace(mass);
    inWorldAxes(x, y, z, this.inertia);
    inWorldAxes(x && 1 / x, y && 1 / y, z && 1 / z, this.inverseInertia);
  }

  readVelocity(result: Motion): Motion {
    this.body.getLinearVelocityToRef(result.linear, this.instance);
    this.body.getAngularVelocityToRef(result.angular, this.instance);
    return result;
  }

  /** Changes the velocity by way of impulses. */
  accelerate(change: Motion): void {
    this.readPose().toWorld(this.localCenter, this.center);
    this.body.applyImpulse(change.linear.scaleToRef(this.mass, impulse), this.center, this.instance);
    this.body.applyAngularImpulse(Vector3.TransformNormalToRef(change.angular, this.inertia, impulse), this.instance);
  }
}

function inWorldAxes(x: number, y: number, z: number, result: Matrix): void {
  Matrix.ScalingToRef(x, y, z, principal);
  axes.transposeToRef(result).multiplyToRef(principal, result).multiplyToRef(axes, result);
}
