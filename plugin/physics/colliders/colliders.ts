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

/** In spacings per second. A body that falls faster is taken to be falling for ever. */
const FALLING_AWAY = 500;
/** In spacings: room for a proxy to be ahead of its body. */
const PROXY_MARGIN = 2;
/** In spacings: a dynamic body that moves less does not wake the material. */
const TREMBLE = 0.02;

/** Seconds over which a force is averaged. Sound in the material makes it flutter. */
const FORCE_TIME = 0.1;

const force = new Vector3();

/** A mover that is near the material, and so has a place on the GPU. */
interface BodySlot {
  readonly mover: Mover;
  readonly index: number;
  coupling?: Coupling;
  lastPass: number;
  /** The first frame in which the slot was this mover's. */
  readonly firstFrame: number;
  /** That of its last piece. */
  hash: number;
  isMeasured: boolean;
  readonly force: Vector3;
}

/** Every collider and drain of a world. It describes those near the material to the GPU, and couples their bodies. */
export class Colliders {
  readonly instances = new Set<ShapeInstance>();
  /** Forms that are no obstacle, but that time must wait for too. */
  readonly awaited = new Map<object, CollisionShape>();
  private readonly slots = new Map<Mover, BodySlot>();
  /** The last pass in which each mover was followed. */
  private readonly followed = new WeakMap<Mover, number>();
  private readonly bvhs: Bvh[] = [];
  private pass = 0;

  constructor(private readonly simulation: Simulation) {}

  /** Sends the GPU a little more of the meshes that it lacks. Returns whether it has every collider. */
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
      // Dormant material goes on pressing as it did.
      if (!slot.isMeasured || isDormant) continue;
      reports.row(1 + slot.index).getVector("impulse.linear", force, (space.unitMass * space.metres) / seconds);
      Vector3.LerpToRef(force, slot.force, Math.exp(-seconds / FORCE_TIME), slot.force);
    }
  };

  /** Adds up the material's force on whatever carries some pieces. */
  addForceOn(instances: readonly ShapeInstance[], total: Vector3): void {
    for (const carrier of new Set(instances.map((instance) => instance.carrier))) {
      total.addInPlace(this.slots.get(carrier)?.force ?? Vector3.ZeroReadOnly);
    }
  }

  /** The measured forces, which material that is loaded asleep would not tell of: a mark, and then x, y and z. */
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
   * Describes the last `seconds` of everything within `reach`.
   * `gravity` is the physics engine's; without it, bodies push the material and are not pushed back.
   */
  describe(seconds: number, reach: Bounds, gravity: Vector3 | undefined): void {
    const { boundaries, environment } = this.simulation;
    this.pass++;
    boundaries.begin(reach);
    environment.colliderBounds.clear();
    for (const instance of this.instances) instance.wasInPlay = this.describeInstance(instance, seconds, reach);

    for (const slot of this.slots.values()) {
      if (slot.lastPass === this.pass) this.describeBody(slot, seconds, gravity);
      else this.releaseSlot(slot);
    }
  }

  /** Drops what is known of how things were moving, for a world that has no particles to be swept. */
  forget(): void {
    this.pass++;
    for (const slot of this.slots.values()) this.releaseSlot(slot);
  }

  private describeInstance(instance: ShapeInstance, seconds: number, reach: Bounds): boolean {
    const { boundaries, environment, sleep, space } = this.simulation;
    const { geometry } = instance.shape;
    if (!geometry || !instance.owner.enabled) return false;

    const { carrier } = instance;
    const lastFollowed = this.followed.get(carrier);
    if (lastFollowed !== this.pass) {
      if (lastFollowed !== this.pass - 1) carrier.forget();
      carrier.follow(seconds, space);
      carrier.radius = 0;
      this.followed.set(carrier, this.pass);
    }
    if (!instance.place(carrier, seconds, TREMBLE * space.spacing)) return false;

    const coupling = this.slots.get(carrier)?.coupling;
    if (coupling) instance.sweep.inflate(PROXY_MARGIN * space.spacing + coupling.uncertainty(carrier.velocity));
    const isFallingAway = carrier.isDynamic && carrier.velocity.linear.length() > FALLING_AWAY * space.spacing;
    if (!isFallingAway) environment.colliderBounds.add(instance.sweep);
    if (!instance.sweep.overlaps(reach)) return false;

    const slot = this.slots.get(carrier) ?? this.takeSlot(carrier);
    slot.lastPass = this.pass;
    slot.isMeasured ||= instance.owner.isMeasured ?? false;
    boundaries.addInstance(slot.index, geometry, instance);
    slot.hash = instance.hash;
    sleep.addInfluence(slot.hash, instance.sweep, carrier.isDynamic);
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
    if (slot.coupling?.isAstir) sleep.keepAwake();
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
