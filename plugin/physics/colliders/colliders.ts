import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { BODY_REPORT } from "#shaders/simulation/report.wgsl";
import type { Table } from "../../gpu/table.js";
import type { Bounds } from "../../math/bounds.js";
import type { Bvh } from "../../simulation/bvh/build.js";
import type { SentFrame } from "../../simulation/readback/reports.js";
import type { Simulation } from "../../simulation/simulation.js";
import type { Mover } from "../bodies/mover.js";
import { Coupling } from "../coupling/coupling.js";
import type { CollisionShape } from "../shapes/shape.js";
import type { ShapeInstance } from "./instance.js";

/** In spacings per second. A dynamic body that is faster is assumed to be falling out of the world. */
const FALLING_AWAY = 500;
/** In spacings: room for a proxy to be ahead of its body. */
const PROXY_MARGIN = 2;
/** In spacings: a dynamic body that moves less does not wake the material. */
const WAKE_DISTANCE = 0.02;

/** Seconds over which a force is averaged. Sound waves in the material make it oscillate. */
const FORCE_TIME = 0.1;

const reportedForce = new Vector3();

/** A mover that is near the material, and so has a body slot on the GPU. */
interface BodySlot {
  readonly mover: Mover;
  readonly index: number;
  coupling?: Coupling;
  lastPass: number;
  /** The first frame in which the slot was this mover's. */
  readonly firstFrame: number;
  /** The hash of its last shape instance, which identifies it in a save. */
  hash: number;
  isMeasured: boolean;
  readonly force: Vector3;
}

/** Every collider and drain of a world. It describes those near the material to the GPU, and couples their bodies. */
export class Colliders {
  readonly instances = new Set<ShapeInstance>();
  /** Shapes that do not collide, such as a sensor's, but whose baking simulated time must also wait for. */
  readonly awaited = new Map<object, CollisionShape>();
  private readonly slots = new Map<Mover, BodySlot>();
  /** The last pass in which each mover was followed. */
  private readonly followed = new WeakMap<Mover, number>();
  private readonly bvhs: Bvh[] = [];
  private pass = 0;

  constructor(private readonly simulation: Simulation) {}

  /** Uploads a little more of the meshes that the GPU lacks. Returns whether it now has every collider. */
  prepare(): boolean {
    const { bvhs } = this;
    bvhs.length = 0;
    for (const { shape, owner } of this.instances) {
      // Asking Havok whether a shape is enabled allocates.
      if ((shape.geometry && shape.geometry.kind !== "mesh") || !owner.enabled) continue;
      if (!shape.geometry) return false;
      bvhs.push(shape.geometry.bvh);
    }
    for (const { geometry } of this.awaited.values()) if (!geometry) return false;
    return this.simulation.boundaries.bvhCache.preload(bvhs);
  }

  /** Waits until it is worth calling `prepare` again. */
  async progressAsync(): Promise<void> {
    const shapes = [...this.awaited.values(), ...[...this.instances].map((instance) => instance.shape)];
    await Promise.all(shapes.map((shape) => shape.readyAsync));
    await new Promise((resolve) => setTimeout(resolve));
  }

  readonly receive = (
    { number: frameNumber, seconds, isDormant }: SentFrame,
    reports: Table<typeof BODY_REPORT>,
  ): void => {
    const { space } = this.simulation;
    for (const slot of this.slots.values()) {
      if (frameNumber < slot.firstFrame) continue;
      slot.coupling?.receive(frameNumber, seconds, reports.row(1 + slot.index), space);
      // Dormant material keeps exerting the force that was last measured.
      if (!slot.isMeasured || isDormant) continue;
      reports.row(1 + slot.index).getVector("impulse.linear", reportedForce, (space.unitMass * space.metres) / seconds);
      Vector3.LerpToRef(reportedForce, slot.force, Math.exp(-seconds / FORCE_TIME), slot.force);
    }
  };

  /** Calls `visit` for each mover that is near the material, with its body slot on the GPU. */
  forEachBody(visit: (mover: Mover, slot: number) => void): void {
    for (const { mover, index } of this.slots.values()) visit(mover, index);
  }

  /** Adds to `total` the material's force on the movers of these shape instances. */
  addForceOn(instances: readonly ShapeInstance[], total: Vector3): void {
    for (const mover of new Set(instances.map((instance) => instance.mover))) {
      total.addInPlace(this.slots.get(mover)?.force ?? Vector3.ZeroReadOnly);
    }
  }

  /**
   * The measured forces, each as a hash followed by x, y and z. They are saved because material that is loaded asleep
   * reports none.
   */
  saveForces(): number[][] {
    return [...this.slots.values()]
      .filter((slot) => slot.isMeasured)
      .map(({ hash, force }) => [hash, ...force.asArray()]);
  }

  loadForces(forces: readonly number[][]): void {
    for (const slot of this.slots.values())
      slot.force.fromArray(forces.find(([hash]) => hash === slot.hash) ?? [0, 0, 0, 0], 1);
  }

  /** Gives the bodies their impulses for one step of the physics engine. */
  push(seconds: number): void {
    for (const { mover, coupling } of this.slots.values()) {
      if (coupling && mover.body?.isDynamic) coupling.push(this.simulation.frameNumber, seconds);
    }
  }

  release(): void {
    for (const { coupling } of this.slots.values()) coupling?.release();
  }

  /**
   * Describes everything within `reach`, with its motion over the last `seconds`.
   * `gravity` is the physics engine's; without it, bodies push the material and are not pushed back.
   */
  describe(seconds: number, reach: Bounds, gravity: Vector3 | undefined): void {
    const { boundaries, environment } = this.simulation;
    this.pass++;
    boundaries.begin(reach);
    environment.colliderBounds.clear();
    for (const instance of this.instances) instance.wasDescribed = this.describeInstance(instance, seconds, reach);

    for (const slot of this.slots.values()) {
      if (slot.lastPass === this.pass) this.describeBody(slot, seconds, gravity);
      else this.releaseSlot(slot);
    }
  }

  /** Releases every slot and forgets every collider's motion. It is for a world with no particles for them to sweep. */
  forget(): void {
    this.pass++;
    for (const slot of this.slots.values()) this.releaseSlot(slot);
  }

  private describeInstance(instance: ShapeInstance, seconds: number, reach: Bounds): boolean {
    const { boundaries, environment, sleep, space } = this.simulation;
    const { geometry } = instance.shape;
    if (!geometry || !instance.owner.enabled) return false;

    const { mover } = instance;
    const lastFollowed = this.followed.get(mover);
    if (lastFollowed !== this.pass) {
      if (lastFollowed !== this.pass - 1) mover.forget();
      mover.follow(seconds, space);
      mover.radius = 0;
      this.followed.set(mover, this.pass);
    }
    if (!instance.place(mover, seconds, WAKE_DISTANCE * space.spacing)) return false;

    const coupling = this.slots.get(mover)?.coupling;
    if (coupling) instance.sweep.inflate(PROXY_MARGIN * space.spacing + coupling.uncertainty(mover.velocity));
    const isFallingAway = mover.isDynamic && mover.velocity.linear.length() > FALLING_AWAY * space.spacing;
    if (!isFallingAway) environment.colliderBounds.add(instance.sweep);
    if (!instance.sweep.overlaps(reach)) return false;

    const slot = this.slots.get(mover) ?? this.takeSlot(mover);
    slot.lastPass = this.pass;
    slot.isMeasured ||= instance.owner.isMeasured ?? false;
    boundaries.addInstance(slot.index, geometry, instance);
    slot.hash = instance.hash;
    sleep.addInfluence(slot.hash, instance.sweep, mover.isDynamic);
    return true;
  }

  private describeBody(slot: BodySlot, seconds: number, gravity: Vector3 | undefined): void {
    const { mover } = slot;
    const { boundaries, sleep, frameNumber } = this.simulation;
    if (!mover.body || !mover.isDynamic || !gravity) slot.coupling = undefined;
    else if (!slot.coupling || mover.hasJumped) slot.coupling = new Coupling(mover.body, mover.radius, frameNumber);

    if (gravity) slot.coupling?.describe(frameNumber, seconds, gravity, mover.velocityChange);
    boundaries.setBody(slot.index, mover, slot.isMeasured, slot.coupling);
    if (slot.coupling) slot.coupling.isNew = false;
    if (slot.coupling?.isAwakeInMaterial) sleep.keepAwake();
  }

  private takeSlot(mover: Mover): BodySlot {
    const { boundaries, frameNumber } = this.simulation;
    const slot = {
      mover,
      index: boundaries.takeSlot(),
      lastPass: 0,
      firstFrame: frameNumber,
      hash: 0,
      isMeasured: false,
      force: new Vector3(),
    };
    this.slots.set(mover, slot);
    return slot;
  }

  private releaseSlot(slot: BodySlot): void {
    slot.coupling?.letGo();
    this.simulation.boundaries.releaseSlot(slot.index);
    this.slots.delete(slot.mover);
  }
}
