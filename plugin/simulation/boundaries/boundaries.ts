// These types mirror the structs in shaders/simulation/collision/body.wgsl and instance.wgsl, which explain each field.
// Here the units are SI and positions are in world space.

import { BODY, LOAD, PROXY } from "#shaders/simulation/collision/body.wgsl";
import { INSTANCE } from "#shaders/simulation/collision/instance.wgsl";
import type { FRAME } from "#shaders/simulation/include/frame.wgsl";
import { CONTACT_REACH } from "#shaders/simulation/include/particle.wgsl";
import { BODY_REPORT } from "#shaders/simulation/report.wgsl";
import type { Buffers } from "../../gpu/buffers.js";
import { Table } from "../../gpu/table.js";
import type { Bounds } from "../../math/bounds.js";
import type { Space } from "../../math/space.js";
import { lengthOf, type Quat, type Twist, type Vec3 } from "../../math/vector.js";
import type { Bvh } from "../bvh/build.js";
import type { Frame } from "../time/frame.js";
import { BroadPhase } from "./broad-phase.js";
import { BvhCache } from "./bvh-cache.js";
import { Constraints } from "./constraints.js";
import { SHAPE_KINDS, type Geometry } from "./region.js";

export interface BodyMotion {
  readonly center: Vec3;
  readonly rotation: Quat;
  readonly velocity: Twist;
  readonly radius: number;
  /** The factor from its velocity to the one that covers its motion in the material's time. */
  readonly haste: number;
}

export interface BodyDynamics {
  readonly inverseMass: number;
  /** The inverse of inertia over mass, as a column-major 4×4 matrix. */
  readonly inverseGyration: { readonly m: ArrayLike<number> };
  readonly kick: Twist;
  readonly acceleration: Twist;
  readonly isBraced: boolean;
  readonly isNew: boolean;
}

/** A collider's thermal options. Without a temperature, it exchanges no heat. */
export interface Heater {
  readonly temperature?: number;
  readonly heatTransfer?: number;
}

export interface Placement {
  readonly position: Vec3;
  readonly rotation: Quat;
  /** A column-major 4×4 matrix. */
  readonly stretch: ArrayLike<number>;
  readonly sweep: Bounds;
  /** The velocity of its surface relative to itself, about its body's centre, and the top speed that this gives. */
  readonly surfaceVelocity: Twist;
  readonly surfaceSpeed: number;
  readonly friction: number | undefined;
  /** A drain's account in the counters, or zero for a collider. */
  readonly drainAccount: number;
  readonly hasArrived: boolean;
  readonly owner: Heater & { readonly leastFriction?: number };
}

const INITIAL_ROWS = 64;

/** The colliders and drains near the material. They are described afresh for every frame. */
export class Boundaries {
  /** In m/s: the speed of the fastest point of any body. */
  maxSpeed = 0;
  /** In m/s: the highest linear speed of any dynamic body. */
  impactSpeed = 0;

  readonly bvhCache: BvhCache;
  readonly constraints: Constraints;

  private instanceCount = 0;
  private bodyCount = 0;
  /** Whether any body moves, or has its load measured. */
  private hasActive = false;
  private hasDrains = false;
  private hasHeaters = false;
  private readonly bodies = new Table(BODY, INITIAL_ROWS);
  private readonly instances = new Table(INSTANCE, INITIAL_ROWS);
  private readonly broadPhase: BroadPhase;
  private readonly bvhs: Bvh[] = [];
  private readonly meshRows: number[] = [];
  private readonly thinSweeps: Bounds[] = [];
  private thinCount = 0;
  private readonly slotsInUse: boolean[] = [];

  constructor(
    private readonly buffers: Buffers,
    private readonly space: Space,
  ) {
    this.bvhCache = new BvhCache(buffers);
    this.constraints = new Constraints(buffers, space);
    this.broadPhase = new BroadPhase(buffers, space);
    buffers.create("bodies", INITIAL_ROWS * BODY.bytes);
    buffers.create("proxies", INITIAL_ROWS * PROXY.bytes);
    buffers.create("loads", INITIAL_ROWS * LOAD.bytes);
    buffers.create("instances", INITIAL_ROWS * INSTANCE.bytes);
    buffers.create("report", (1 + INITIAL_ROWS) * BODY_REPORT.bytes);
  }

  /** Sets the frame's counts and flags that depend on the boundaries, for material that lies within `extent`. */
  sizeFrame(frame: Frame, extent: Bounds): void {
    frame.bodies = this.bodyCount;
    frame.wallSpeed = this.maxSpeed;
    frame.hasActiveBodies = this.hasActive;
    frame.hasDrains = this.hasDrains;
    frame.hasHeaters = this.hasHeaters;
    frame.hasMeshes = this.bvhs.length > 0;
    // Only a thin wall within the material can separate neighbours. A ground plane has no particles beneath it.
    frame.hasThinWalls = false;
    for (let i = 0; i < this.thinCount; i++) frame.hasThinWalls ||= this.thinSweeps[i].overlaps(extent);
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

  /** Starts a frame's description, for material that lies within `extent`. */
  begin(extent: Bounds): void {
    this.broadPhase.cover(extent);
    this.constraints.clear();
    for (let slot = 0; slot < this.bodyCount; slot++) this.bodies.row(slot).clear().set("radius", 1);
    this.instanceCount =
      this.bodyCount =
      this.maxSpeed =
      this.impactSpeed =
      this.bvhs.length =
      this.meshRows.length =
        0;
    this.hasActive = this.hasDrains = this.hasHeaters = false;
    this.thinCount = 0;
  }

  setBody(
    slot: number,
    { center, rotation, velocity, haste, radius }: BodyMotion,
    isMeasured: boolean,
    dynamics?: BodyDynamics,
  ): void {
    const { spacing, unitMass } = this.space;
    const row = this.bodies.row(slot).clear();
    row.setVector("center", this.space.toLocal(center));
    row.setQuaternion("rotation", rotation).set("radius", Math.max(radius / spacing, 1));
    row.setVector("velocity.linear", velocity.linear, haste / spacing);
    row.setVector("velocity.angular", velocity.angular, haste);

    const speed = haste * (lengthOf(velocity.linear) + radius * lengthOf(velocity.angular));
    this.maxSpeed = Math.max(this.maxSpeed, speed);
    this.bodyCount = Math.max(this.bodyCount, slot + 1);
    this.hasActive ||= speed > 0 || isMeasured || dynamics !== undefined;
    row.set("isMeasured", Number(isMeasured));
    if (!dynamics) return;

    this.impactSpeed = Math.max(this.impactSpeed, haste * lengthOf(velocity.linear));
    row
      .set("inverseMass", dynamics.inverseMass * unitMass)
      .setMatrix("inverseInertia", dynamics.inverseGyration.m, dynamics.inverseMass * unitMass * spacing ** 2)
      .setVector("kick.linear", dynamics.kick.linear, 1 / spacing)
      .setVector("kick.angular", dynamics.kick.angular)
      .setVector("acceleration.linear", dynamics.acceleration.linear, 1 / spacing)
      .setVector("acceleration.angular", dynamics.acceleration.angular)
      .set("isBraced", Number(dynamics.isBraced))
      .set("isNew", Number(dynamics.isNew));
  }

  addInstance(slot: number, geometry: Geometry, placement: Placement): void {
    const { spacing } = this.space;
    this.instances.reserve(this.instanceCount + 1);
    const row = this.instances.row(this.instanceCount).clear();
    row.setVector("sweepMin", this.space.toLocal(placement.sweep.min, -CONTACT_REACH));
    row.setVector("sweepMax", this.space.toLocal(placement.sweep.max, CONTACT_REACH));
    row
      .set("kind", SHAPE_KINDS[geometry.kind])
      .set("body", slot)
      .setVector("position", placement.position, 1 / spacing)
      .setQuaternion("rotation", placement.rotation)
      .set("friction", placement.friction ?? -1 - (placement.owner.leastFriction ?? 0))
      .set("drainAccount", placement.drainAccount)
      .set("hasArrived", Number(placement.hasArrived));
    if (placement.surfaceSpeed > 0) {
      row.setVector("surfaceVelocity.linear", placement.surfaceVelocity.linear, 1 / spacing);
      row.setVector("surfaceVelocity.angular", placement.surfaceVelocity.angular);
      this.maxSpeed = Math.max(this.maxSpeed, placement.surfaceSpeed);
      this.hasActive = true;
    }
    const { temperature, heatTransfer = 0 } = placement.owner;
    if (temperature !== undefined) {
      row.set("temperature", temperature).set("heatTransfer", heatTransfer);
      this.hasHeaters = true;
    }
    if (geometry.kind === "mesh") {
      row.setMatrix("stretch", placement.stretch, 1 / spacing);
      row.set("skin", geometry.skin / spacing).set("nodeCount", geometry.bvh.nodeCount);
      this.bvhs.push(geometry.bvh);
      this.meshRows.push(this.instanceCount);
    } else {
      // Only a drain, which needs no true distance, can be a primitive with non-uniform scale. Colliders scale
      // uniformly.
      const { stretch, drainAccount } = placement;
      const scale = drainAccount ? 1 : Math.hypot(stretch[0], stretch[1], stretch[2]);
      row.setMatrix("stretch", stretch).setVector("halfSize", geometry.halfSize, scale / spacing);
    }
    if (!placement.drainAccount && isThin(geometry, spacing)) this.thinSweeps[this.thinCount++] = placement.sweep;
    this.hasDrains ||= placement.drainAccount > 0;
    this.instanceCount++;
  }

  upload(uniforms: Table<typeof FRAME>): void {
    const { buffers, bodies, bvhs } = this;
    this.bvhCache.load(bvhs);
    for (let i = 0; i < bvhs.length; i++) {
      this.instances.row(this.meshRows[i]).set("firstWord", this.bvhCache.firstWordOf(bvhs[i]));
    }
    uniforms.set("instanceCount", this.instanceCount);
    this.broadPhase.upload(uniforms, this.instances, this.instanceCount);
    this.constraints.upload(uniforms);
    buffers.upload("instances", this.instances, this.instanceCount);
    buffers.upload("bodies", bodies, this.bodyCount);
    buffers.grow("proxies", bodies.rows * PROXY.bytes);
    buffers.grow("loads", bodies.rows * LOAD.bytes);
    buffers.grow("report", (1 + bodies.rows) * BODY_REPORT.bytes);
  }
}

/**
 * Whether particles on opposite sides of a shape can be neighbours. They rest half a spacing from each face, and are
 * neighbours up to two spacings apart.
 */
function isThin(geometry: Geometry, spacing: number): boolean {
  if (geometry.kind === "mesh") return true;
  const { x, y, z } = geometry.halfSize;
  return geometry.kind !== "capsule" && Math.min(x, y, geometry.kind === "box" ? z : x) < spacing / 2;
}
