import { Vector3, type Matrix, type Quaternion } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { Space } from "../../math/space.js";
import type { BodyMotion } from "../../simulation/boundaries/boundaries.js";
import { Motion, Pose } from "./pose.js";
import { RigidBody } from "./rigid-body.js";

/**
 * A sudden speed of this many times √(g · spacing) is treated as a teleport, not an impact: 13 m/s at a spacing of 2
 * cm.
 */
const TELEPORT_SPEED = 30;
/** A motion that differs from the last frame's by less than this share is no teleport, however fast it is. */
const STEADY_SHARE = 0.5;

const end = new Vector3();
const engineVelocity = new Motion();
const freshPose = new Pose();

/** Tracks a rigid transform from frame to frame, and gives each frame's motion as a pose and a constant velocity. */
export class Mover implements BodyMotion {
  /** Where it is now, and where it was when the frame began. */
  readonly pose = new Pose();
  readonly startPose = new Pose();
  /** The point that it turns about, in its own frame: the centre of mass, if it is dynamic. */
  readonly pivot = new Vector3();
  readonly center = new Vector3();
  readonly velocity = new Motion();
  /** How many times as fast it seems to material that lags, and so has less time for the same motion. */
  haste = 1;
  /** How far its shapes reach from the pivot. `ShapeInstance.place` updates this. */
  radius = 0;
  /** Whether it teleported to its pose, and so did not sweep the space in between. */
  hasJumped = true;
  isDynamic = false;
  readonly body?: RigidBody;
  /** The node that shows its shapes in the scene, if there is one. */
  node?: TransformNode;
  private isKnown = false;
  /** Its last change of pose over time, even if that was taken for a teleport. */
  private readonly lastMotion = new Motion();

  constructor(
    readonly readMatrix: () => Matrix,
    body?: PhysicsBody,
    instance?: number,
  ) {
    this.body = body && new RigidBody(body, instance, () => freshPose.setFromMatrix(readMatrix()));
    this.node = body?.transformNode;
  }

  get rotation(): Quaternion {
    return this.startPose.rotation;
  }

  get isStill(): boolean {
    const { pose, startPose } = this;
    return pose.position.equals(startPose.position) && pose.rotation.equals(startPose.rotation);
  }

  /** Where its pivot is now. `center` is where that was when the frame began. */
  readEndCenter(result: Vector3): Vector3 {
    return this.pose.toWorld(this.pivot, result);
  }

  /** Forgets its pose, so that the next `follow` treats it as having teleported. */
  forget(): void {
    this.isKnown = false;
  }

  /**
   * Reads the current pose, `seconds` after the last. With zero seconds it keeps its last pose, and the next frame
   * covers the motion, unless it has moved far enough to count as a teleport. It may well be as fast as the material,
   * whose speed is `flowSpeed`.
   */
  follow(seconds: number, space: Space, flowSpeed = 0, haste = 1): void {
    this.haste = haste;
    const teleportSpeed = TELEPORT_SPEED * Math.sqrt(space.gravityScale * space.spacing);
    if (
      seconds === 0 &&
      Vector3.Distance(this.readMatrix().getTranslation(), this.pose.position) > teleportSpeed / 60
    ) {
      this.forget();
    }
    this.hasJumped = !this.isKnown;
    this.startPose.copyFrom(this.pose);
    if (seconds > 0 || !this.isKnown) this.pose.setFromMatrix(this.readMatrix());
    this.isDynamic = this.body?.isDynamic ?? false;
    if (this.body && this.isDynamic) {
      this.body.measure(this.pose);
      this.pivot.copyFrom(this.body.localCenter);
      this.isDynamic = this.body.mass > 0;
    }
    if (!this.isKnown) this.stayPut();
    else if (seconds > 0) this.measureVelocity(seconds, space, teleportSpeed + flowSpeed);
    this.isKnown = true;
    this.startPose.toWorld(this.pivot, this.center);
  }

  private measureVelocity(seconds: number, { spacing, gravityScale }: Space, teleportSpeed: number): void {
    const { velocity, lastMotion, radius, body } = this;
    const lastSpeed = velocity.sizeWithin(radius);
    this.readEndCenter(end).subtractInPlace(this.startPose.toWorld(this.pivot, this.center));
    end.scaleToRef(1 / seconds, velocity.linear);
    this.pose.turnFrom(this.startPose, velocity.angular).scaleInPlace(1 / seconds);
    const speed = velocity.sizeWithin(radius);
    const isSteady = lastMotion.add(velocity, -1).sizeWithin(radius) < STEADY_SHARE * speed;
    lastMotion.copyFrom(velocity);
    if (speed === 0) return;

    const known = Math.max(lastSpeed, body?.exists ? body.readVelocity(engineVelocity).sizeWithin(radius) : 0);
    // The engine reports its dynamic bodies' velocities, so a much smaller teleport can be detected.
    const plausible = this.isDynamic ? 1.5 * known + spacing / seconds + gravityScale * seconds : known + teleportSpeed;
    const isPlausible = speed <= plausible || (isSteady && !this.isDynamic);
    // This also catches a pose that is not finite.
    if (!isPlausible || (this.haste - 1) * speed > teleportSpeed) this.stayPut();
  }

  private stayPut(): void {
    this.hasJumped = true;
    this.startPose.copyFrom(this.pose);
    this.velocity.clear();
  }
}
