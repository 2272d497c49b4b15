import { Vector3, type Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { ConstraintRow } from "../../simulation/boundaries/constraints.js";
import { Motion } from "../bodies/pose.js";

/** Per second: how quickly proxies undo a drift along a joint or into a contact, and along what merely holds them. */
export const RIGID_RATE = 30;
export const REJOIN_RATE = 6;

/** A dynamic body, as the physics engine moved it in the last frame. */
export interface Member {
  readonly slot: number;
  /** With its ballast. The second is the factor that makes `inverseGyration` the inverse of its inertia. */
  readonly engineInverseMass: number;
  readonly engineInverseSpinMass: number;
  readonly inverseGyration: Matrix;
  readonly startVelocity: Motion;
  readonly meanVelocity: Motion;
  readonly endVelocity: Motion;
  /** The change of velocity that the solvers work on. */
  readonly work: Motion;
  /** The distance from its centre to the farthest of its joints. */
  lever: number;
  /** How far its proxy is expected to be ahead of it. */
  readonly offset: Motion;
}

const response = new Vector3();

/**
 * One scalar constraint on one or two bodies. Its speed is the sum of the products of their velocities and its
 * Jacobians. shaders/simulation/bodies/constraints.wgsl explains the fields that the GPU reads.
 */
export class Row implements ConstraintRow {
  readonly first = new Motion();
  readonly second = new Motion();
  key = "";
  restSpeed = 0;
  error = 0;
  recoveryRate = RIGID_RATE;
  stiffness = 0;
  damping = 0;
  minForce = -Infinity;
  maxForce = Infinity;
  restitution = 0;
  friction = 0;
  normal?: Row;
  force = 0;

  /** The force that it is known to have exerted in the engine. Otherwise `explain` finds that. */
  knownForce?: number;
  /** For friction: whether the engine's bodies slid along it, in its positive direction. */
  isSliding = false;
  /** The part of the change in its speed that it cannot have caused. */
  excessSpeed = 0;
  /** For a stop, a motor or friction: the speed that the engine left it with. For a stop: its gap then. */
  endSpeed?: number;
  endGap = 0;

  constructor(
    readonly a: Member,
    readonly b: Member | undefined,
  ) {}

  get firstBody(): number {
    return this.a.slot;
  }

  get secondBody(): number | undefined {
    return this.b?.slot;
  }

  get isSoft(): boolean {
    return this.stiffness + this.damping > 0;
  }

  /** The change of its speed that a unit of its impulse causes. */
  get mobility(): number {
    return this.mobilityWith(this);
  }

  /** Whether it holds both ways, with any force. */
  get isLock(): boolean {
    return this.minForce === -Infinity && !this.normal && !this.isSoft;
  }

  /** Makes it independent of a lock on the same bodies, so that solving one does not disturb the other. */
  separateFrom(lock: Row): void {
    const share = this.mobilityWith(lock) / (lock.mobility || Infinity);
    this.first.add(lock.first, -share);
    this.second.add(lock.second, -share);
    this.restSpeed -= share * lock.restSpeed;
    this.error -= share * lock.error;
  }

  /** Makes its speed that of a point of the first body along a direction, relative to the second. */
  along(direction: Vector3, firstArm: Vector3, secondArm: Vector3): this {
    this.first.linear.copyFrom(direction);
    Vector3.CrossToRef(firstArm, direction, this.first.angular);
    direction.negateToRef(this.second.linear);
    Vector3.CrossToRef(direction, secondArm, this.second.angular);
    return this;
  }

  /** Makes its speed the first body's rate of turning about an axis, relative to the second. */
  about(axis: Vector3): this {
    this.first.angular.copyFrom(axis);
    axis.negateToRef(this.second.angular);
    return this;
  }

  speedOf(velocity: "startVelocity" | "meanVelocity" | "endVelocity" | "work" | "offset"): number {
    return this.first.dot(this.a[velocity]) + (this.b ? this.second.dot(this.b[velocity]) : 0);
  }

  /** Adds the effect of an impulse to its bodies' `work`. */
  push(impulse: number): void {
    addImpulse(this.a, this.first, impulse);
    if (this.b) addImpulse(this.b, this.second, impulse);
  }

  /**
   * Makes it a stop, which only pushes, and only when its error would fall below zero. `endError` is what the frame
   * left, and a stop that stayed `slack` from closing did nothing in the engine.
   */
  makeStop(endError: number, slack: number, seconds: number): this {
    const startError = endError - seconds * (this.speedOf("meanVelocity") - this.restSpeed);
    const approach = Math.max(this.restSpeed - this.speedOf("startVelocity"), 0);
    this.minForce = 0;
    // The engine's own overlap is left as it is.
    this.error = Math.max(startError, 0);
    if (Math.min(endError, startError - seconds * approach) > slack) this.knownForce = 0;
    this.endSpeed = this.speedOf("endVelocity") - this.restSpeed;
    this.endGap = Math.max(endError, 0);
    this.excessSpeed = Math.max(this.endSpeed - this.restitution * approach, 0);
    return this;
  }

  private mobilityWith({ first, second }: Row): number {
    return mobilityOf(this.a, this.first, first) + (this.b ? mobilityOf(this.b, this.second, second) : 0);
  }
}

function mobilityOf(member: Member, a: Motion, b: Motion): number {
  Vector3.TransformNormalToRef(a.angular, member.inverseGyration, response);
  return member.engineInverseMass * a.linear.dot(b.linear) + member.engineInverseSpinMass * response.dot(b.angular);
}

function addImpulse(member: Member, jacobian: Motion, impulse: number): void {
  const { engineInverseMass, engineInverseSpinMass, inverseGyration, work } = member;
  jacobian.linear.scaleAndAddToRef(engineInverseMass * impulse, work.linear);
  Vector3.TransformNormalToRef(jacobian.angular, inverseGyration, response);
  response.scaleAndAddToRef(engineInverseSpinMass * impulse, work.angular);
}
