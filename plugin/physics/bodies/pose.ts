import { Quaternion, Vector3, type Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Twist } from "../../math/vector.js";

const scale = new Vector3();
const turn = new Quaternion();

/** A linear and an angular quantity. */
export class Motion implements Twist {
  readonly linear = new Vector3();
  readonly angular = new Vector3();

  clear(): this {
    this.linear.setAll(0);
    this.angular.setAll(0);
    return this;
  }

  copyFrom(other: Motion): this {
    return this.clear().add(other, 1);
  }

  add(other: Motion, factor: number): this {
    other.linear.scaleAndAddToRef(factor, this.linear);
    other.angular.scaleAndAddToRef(factor, this.angular);
    return this;
  }

  dot(other: Motion): number {
    return Vector3.Dot(this.linear, other.linear) + Vector3.Dot(this.angular, other.angular);
  }

  rotate(rotation: Quaternion): this {
    this.linear.applyRotationQuaternionInPlace(rotation);
    this.angular.applyRotationQuaternionInPlace(rotation);
    return this;
  }

  /** An upper bound on its magnitude at any point within `radius` of the centre. */
  sizeWithin(radius: number): number {
    return this.linear.length() + radius * this.angular.length();
  }
}

/** The rigid part of a transform. */
export class Pose {
  readonly position = new Vector3();
  readonly rotation = new Quaternion();

  copyFrom(other: Pose): this {
    this.position.copyFrom(other.position);
    this.rotation.copyFrom(other.rotation);
    return this;
  }

  /** Takes the rotation that Babylon's physics would, whatever scale or mirroring the matrix has. */
  setFromMatrix(matrix: Matrix): this {
    matrix.decompose(scale, this.rotation, this.position);
    this.rotation.normalize();
    return this;
  }

  /** Whether the two differ by no more than the rounding of 32-bit floats. */
  isNear({ position, rotation }: Pose): boolean {
    const isAligned = Math.abs(Quaternion.Dot(rotation, this.rotation)) > 1 - 1e-6;
    return isAligned && position.equalsWithEpsilon(this.position, 1e-6 * (1 + position.length()));
  }

  toWorld(local: Vector3, result: Vector3): Vector3 {
    return local.applyRotationQuaternionToRef(this.rotation, result).addInPlace(this.position);
  }

  toLocal(world: Vector3, result: Vector3): Vector3 {
    return world
      .subtractToRef(this.position, result)
      .applyRotationQuaternionInPlace(this.rotation.conjugateToRef(turn));
  }

  /** What is left of a matrix without this rotation: its scale, shear and mirroring. */
  stretchOf(matrix: Matrix, result: Matrix): Matrix {
    matrix.multiplyToRef(this.rotation.conjugateToRef(turn).toRotationMatrix(result), result);
    return result.setTranslationFromFloats(0, 0, 0);
  }

  /** The shortest rotation from an earlier pose to this one, as its axis times its angle. */
  turnFrom(earlier: Pose, result: Vector3): Vector3 {
    if (this.rotation.equals(earlier.rotation)) return result.setAll(0);
    this.rotation.multiplyToRef(earlier.rotation.conjugateToRef(turn), turn);
    const sine = result.set(turn.x, turn.y, turn.z).length();
    return result.scaleInPlace(sine > 0 ? (2 * Math.atan2(sine, Math.abs(turn.w)) * (turn.w < 0 ? -1 : 1)) / sine : 0);
  }
}
