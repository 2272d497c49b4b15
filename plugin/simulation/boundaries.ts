import type { Buffers } from "../gpu/buffers.js";
import { Table, type Quat, type Vec3 } from "../gpu/table.js";
import type { Bake } from "./bake.js";
import type { Bounds } from "./bounds.js";
import { GeometryCache } from "./geometry.js";
import { BODY, BODY_REPORT, CONTACT_REACH, LOAD, PART, PART_KINDS, PROXY } from "./layouts.js";
import { lengthOf, type Space } from "./space.js";

// These mirror the structs of shaders/simulation/include/body.wgsl and part.wgsl, which explain each field.
// Here the units are SI and positions are in world space.

export interface Twist {
  readonly linear: Vec3;
  readonly angular: Vec3;
}

export interface BodyMotion {
  readonly center: Vec3;
  readonly rotation: Quat;
  readonly velocity: Twist;
  readonly radius: number;
}

export interface BodyDynamics {
  readonly inverseMass: number;
  /** The inverse of inertia over mass, as a column-major 4×4 matrix. */
  readonly inverseGyration: ArrayLike<number>;
  readonly kick: Twist;
  readonly acceleration: Twist;
  readonly support: { readonly normal: Vec3; readonly grip: number; readonly arm: number };
  readonly isNew: boolean;
}

/** A primitive about the origin with its axis along Y, or a mesh. */
export type PartShape =
  | { readonly kind: "box" | "capsule" | "cylinder"; readonly halfSize: Vec3 }
  | { readonly kind: "mesh"; readonly bake: Bake; readonly skin: number };

export interface PartPlacement {
  readonly position: Vec3;
  readonly rotation: Quat;
  /** A column-major 4×4 matrix. */
  readonly stretch: ArrayLike<number>;
  readonly sweep: Bounds;
  readonly friction: number | undefined;
  readonly isDrain: boolean;
  readonly hasArrived: boolean;
}

const INITIAL_ROWS = 64;

/** The colliders and drains near the material. They are described afresh for every frame. */
export class Boundaries {
  partCount = 0;
  bodyCount = 0;
  hasMoving = false;
  hasDynamic = false;
  /** The fastest point of any body, in m/s. */
  maxSpeed = 0;

  private readonly bodies = new Table(BODY, INITIAL_ROWS);
  private readonly parts = new Table(PART, INITIAL_ROWS);
  private readonly geometry: GeometryCache;
  private readonly bakes: Bake[] = [];
  private readonly bakeRows: number[] = [];
  private readonly slotsInUse: boolean[] = [];

  constructor(
    private readonly buffers: Buffers,
    private readonly space: Space,
  ) {
    this.geometry = new GeometryCache(buffers);
    buffers.create("bodies", INITIAL_ROWS * BODY.bytes);
    buffers.create("proxies", INITIAL_ROWS * PROXY.bytes);
    buffers.create("loads", INITIAL_ROWS * LOAD.bytes);
    buffers.create("parts", INITIAL_ROWS * PART.bytes);
    buffers.create("report", (1 + INITIAL_ROWS) * BODY_REPORT.bytes);
  }

  get hasMeshes(): boolean {
    return this.bakes.length > 0;
  }

  /** A body keeps its slot from frame to frame, since the GPU keeps its proxy there. */
  takeSlot(): number {
    const free = this.slotsInUse.indexOf(false);
    const slot = free < 0 ? this.slotsInUse.length : free;
    this.slotsInUse[slot] = true;
    this.bodies.reserve(slot + 1);
    return slot;
  }

  releaseSlot(slot: number): void {
    this.slotsInUse[slot] = false;
  }

  clear(): void {
    for (let slot = 0; slot < this.bodyCount; slot++) this.bodies.row(slot).clear().set("radius", 1);
    this.partCount = this.bodyCount = this.maxSpeed = this.bakes.length = this.bakeRows.length = 0;
    this.hasMoving = this.hasDynamic = false;
  }

  setBody(slot: number, { center, rotation, velocity, radius }: BodyMotion, dynamics?: BodyDynamics): void {
    const { spacing, unitMass } = this.space;
    const row = this.bodies.row(slot).clear();
    this.space.setPoint(row, "center", center);
    row.setQuaternion("rotation", rotation).set("radius", Math.max(radius / spacing, 1));
    row.setVector("velocity.linear", velocity.linear, 1 / spacing).setVector("velocity.angular", velocity.angular);

    const speed = lengthOf(velocity.linear) + radius * lengthOf(velocity.angular);
    this.maxSpeed = Math.max(this.maxSpeed, speed);
    this.bodyCount = Math.max(this.bodyCount, slot + 1);
    this.hasMoving ||= speed > 0 || dynamics !== undefined;
    if (!dynamics) return;

    this.hasDynamic = true;
    row
      .set("inverseMass", dynamics.inverseMass * unitMass)
      .setMatrix("inverseInertia", dynamics.inverseGyration, dynamics.inverseMass * unitMass * spacing ** 2)
      .setVector("kick.linear", dynamics.kick.linear, 1 / spacing)
      .setVector("kick.angular", dynamics.kick.angular)
      .setVector("acceleration.linear", dynamics.acceleration.linear, 1 / spacing)
      .setVector("acceleration.angular", dynamics.acceleration.angular)
      .setVector("supportNormal", dynamics.support.normal)
      .set("supportGrip", dynamics.support.grip)
      .set("supportArm", dynamics.support.arm / spacing)
      .set("isNew", Number(dynamics.isNew));
  }

  addPart(slot: number, shape: PartShape, placement: PartPlacement): void {
    const { spacing } = this.space;
    this.parts.reserve(this.partCount + 1);
    const row = this.parts.row(this.partCount).clear();
    this.space.setPoint(row, "sweepMin", placement.sweep.min, -CONTACT_REACH);
    this.space.setPoint(row, "sweepMax", placement.sweep.max, CONTACT_REACH);
    row
      .set("kind", PART_KINDS[shape.kind])
      .set("body", slot)
      .setVector("position", placement.position, 1 / spacing)
      .setQuaternion("rotation", placement.rotation)
      .set("friction", placement.friction ?? -1)
      .set("isDrain", Number(placement.isDrain))
      .set("hasArrived", Number(placement.hasArrived));
    if (shape.kind === "mesh") {
      row.setMatrix("stretch", placement.stretch, 1 / spacing);
      row.set("skin", shape.skin / spacing).set("nodeCount", shape.bake.nodeCount);
      this.bakes.push(shape.bake);
      this.bakeRows.push(this.partCount);
    } else {
      row.setMatrix("stretch", placement.stretch).setVector("halfSize", shape.halfSize, 1 / spacing);
    }
    this.partCount++;
  }

  upload(): void {
    const { buffers, bodies, bakes } = this;
    this.geometry.load(bakes);
    for (let i = 0; i < bakes.length; i++) {
      this.parts.row(this.bakeRows[i]).set("firstWord", this.geometry.firstWordOf(bakes[i]));
    }
    buffers.upload("parts", this.parts, this.partCount);
    buffers.upload("bodies", bodies, this.bodyCount);
    buffers.grow("proxies", bodies.rows * PROXY.bytes);
    buffers.grow("loads", bodies.rows * LOAD.bytes);
    buffers.grow("report", (1 + bodies.rows) * BODY_REPORT.bytes);
  }
}
