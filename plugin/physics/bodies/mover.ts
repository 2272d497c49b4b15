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
  /** This frame's velocity less the last one's. */
  readonly velocityChange = new Vector3();
  /** How far its shapes reach from the pivot. `ShapeInstance.place` updates this. */
  radius = 0;
  /** Whether it teleported to its pose, and so did not sweep the space in between. */
  hasJumped = true;
  isDynamic = false;
  readonly body?: RigidBody;
  /** The node that shows its shapes in the scene, if there is one. */
  node?: TransformNode;
  private isKnown = false;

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

  /** Forgets its pose, so that the next `follow` treats it as having teleported. */
  forget(): void {
    this.isKnown = false;
  }

  /**
   * Reads the current pose, `seconds` after the last. With zero seconds it keeps its last pose, and the next frame
   * covers the motion, unless it has moved far enough to count as a teleport.
   */
  follow(seconds: number, space: Space): void {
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
    else if (seconds > 0) this.measureVelocity(seconds, space, teleportSpeed);
    this.isKnown = true;
    this.startPose.toWorld(this.pivot, this.center);
  }

  private measureVelocity(seconds: number, { spacing, gravityScale }: Space, teleportSpeed: number): void {
    const { velocity, velocityChange, radius, body } = this;
    let plausible = velocity.sizeWithin(radius);
    velocityChange.copyFrom(velocity.linear);
    this.pose.toWorld(this.pivot, end).subtractInPlace(this.startPose.toWorld(this.pivot, this.center));
    end.scaleToRef(1 / seconds, velocity.linear);
    this.pose.turnFrom(this.startPose, velocity.angular).scaleInPlace(1 / seconds);
    velocity.linear.subtractToRef(velocityChange, velocityChange);

    if (body && this.isDynamic) {
      // The engine reports its own bodies' velocities, so a much smaller teleport can be detected.
      plausible = Math.max(plausible, body.readVelocity(engineVelocity).sizeWithin(radius));
      plausible = 1.5 * plausible + spacing / seconds + gravityScale * seconds;
    } else {
      plausible += teleportSpeed;
    }
    // This also catches a pose that is not finite.
    if (!(velocity.sizeWithin(radius) <= plausible)) this.stayPut();
  }

  private stayPut(): void {
    this.hasJumped = true;
    this.startPose.copyFrom(this.pose);
    this.velocity.clear();
    this.velocityChange.setAll(0);
  }
}
