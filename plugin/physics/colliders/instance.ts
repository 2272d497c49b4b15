import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Bounds } from "../../math/bounds.js";
import { hashNumber, hashNumbers, hashVector } from "../../math/hash.js";
import type { Heater, Placement } from "../../simulation/boundaries/boundaries.js";
import type { Mover } from "../bodies/mover.js";
import { Motion, Pose } from "../bodies/pose.js";
import { cornerOf, type CollisionShape } from "../shapes/shape.js";

/** What a component decides for all its pieces. */
export interface InstanceOwner extends Heater {
  readonly enabled: boolean;
  readonly friction?: number;
  readonly drainAccount?: number;
  /** Whether the force on it is wanted. */
  readonly isMeasured?: boolean;
}

const worldPose = new Pose();
const matrix = new Matrix();
const oldStretch = new Matrix();
const corner = new Vector3();
const arm = new Vector3();
const inverse = new Quaternion();

/** One form of a collider or a drain, in the scene. */
export class ShapeInstance implements Placement {
  /** Relative to the pivot of the mover that carries it. */
  readonly position = new Vector3();
  readonly rotation = new Quaternion();
  readonly sweep = new Bounds();
  hasArrived = true;
  /** Whether the GPU was given it for the last frame. */
  wasInPlay = false;
  /** How far it reaches from its carrier's pivot. */
  private radius = 0;
  /** Its carrier, if neither has moved since it was last measured. */
  private parkedOn?: Mover;
  /** How far a dynamic body has taken it since its mark last changed. */
  private readonly drift = new Motion();
  private placeHash = 0;
  private readonly worldMatrix = new Matrix();
  private readonly stretchMatrix = new Matrix();

  /**
   * `locate` gives the form's matrix in world space, or undefined while the piece is switched off.
   * The piece goes with the body that `findBody` gives while that is dynamic, and otherwise with `mover`.
   */
  constructor(
    readonly shape: CollisionShape,
    readonly owner: InstanceOwner,
    private readonly locate: (mover: Mover, result: Matrix) => Matrix | undefined,
    private readonly mover: Mover,
    private readonly findBody?: () => Mover | undefined,
  ) {}

  get stretch(): ArrayLike<number> {
    return this.stretchMatrix.m;
  }

  get friction(): number | undefined {
    return this.owner.friction;
  }

  get drainAccount(): number {
    return this.owner.drainAccount ?? 0;
  }

  /** Changes whenever it would act on the material in another way. */
  get hash(): number {
    const role = this.drainAccount > 0 ? -1 : Number(this.owner.isMeasured ?? false);
    return hashNumber(hashNumber(this.placeHash, this.friction ?? -1), role);
  }

  get carrier(): Mover {
    const body = this.findBody?.();
    return body?.body?.isDynamic ? body : this.mover;
  }

  /** Finds its place on its carrier and the space that it sweeps. Returns false if it is nowhere. */
  place(carrier: Mover, seconds: number, slack: number): boolean {
    const located = this.locate(carrier, matrix);
    if (!located) return false;
    this.hasArrived = carrier.hasJumped || !this.wasInPlay;
    // Most colliders never move.
    const isParked = !carrier.isDynamic && carrier.isStill && located.equals(this.worldMatrix);
    const wasParked = this.parkedOn === carrier && !carrier.hasJumped;
    this.parkedOn = isParked ? carrier : undefined;
    if (!(isParked && wasParked)) {
      if (!Number.isFinite(located.determinant())) return false;
      this.measure(carrier, located, seconds);
      this.hashPlace(carrier, seconds, slack);
    }
    carrier.radius = Math.max(carrier.radius, this.radius);
    return Number.isFinite(this.radius);
  }

  private measure(carrier: Mover, located: Matrix, seconds: number): void {
    const world = seconds > 0 || this.hasArrived ? this.worldMatrix.copyFrom(located) : this.worldMatrix;
    oldStretch.copyFrom(this.stretchMatrix);
    worldPose.setFromMatrix(world).stretchOf(world, this.stretchMatrix);
    // A change of size has no velocity for contacts to go by, so it may swallow particles as an arrival does.
    this.hasArrived ||= !this.stretchMatrix.equalsWithEpsilon(oldStretch, 1e-4 * Math.abs(oldStretch.m[0]));
    carrier.pose.toLocal(worldPose.position, this.position).subtractInPlace(carrier.pivot);
    carrier.pose.rotation.conjugateToRef(inverse).multiplyToRef(worldPose.rotation, this.rotation);

    const { skin } = this.shape;
    let radius = 0;
    this.sweep.clear();
    for (let index = 0; index < 8; index++) {
      cornerOf(this.shape, world, index, corner);
      this.sweep.addPoint(corner, skin);
      radius = Math.max(radius, carrier.pose.toLocal(corner, arm).subtractInPlace(carrier.pivot).length() + skin);
    }
    this.radius = radius;
    this.sweep.inflate(carrier.velocity.sizeWithin(radius) * seconds);
  }

  /** A dynamic body trembles, so its motion counts only when it adds up to `slack`. */
  private hashPlace(carrier: Mover, seconds: number, slack: number): void {
    const { shape, drift } = this;
    if (carrier.isDynamic && !this.hasArrived && drift.add(carrier.velocity, seconds).sizeWithin(this.radius) < slack)
      return;
    this.placeHash = hashVector(hashNumbers(hashNumber(0, shape.fingerprint), this.worldMatrix.m), shape.halfSize);
    drift.clear();
  }
}
