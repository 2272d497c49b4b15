import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { BODY_REPORT } from "#shaders/simulation/report.wgsl";
import type { Table } from "../../gpu/table.js";
import type { Bounds } from "../../math/bounds.js";
import type { BodyDynamics } from "../../simulation/boundaries/boundaries.js";
import type { ConstraintRow } from "../../simulation/boundaries/constraints.js";
import type { Bvh } from "../../simulation/bvh/build.js";
import type { SentFrame } from "../../simulation/readback/reports.js";
import type { Simulation } from "../../simulation/simulation.js";
import type { Mover } from "../bodies/mover.js";
import { Movers } from "../bodies/movers.js";
import { Coupling } from "../coupling/coupling.js";
import { Islands } from "../coupling/islands.js";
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
  /** Its shapes that are near the material. */
  readonly instances: ShapeInstance[];
  coupling?: Coupling;
  lastPass: number;
  /** The first frame in which the slot was this mover's. */
  readonly firstFrame: number;
  /** The hash of its last shape instance, which identifies it in a save. */
  hash: number;
  isMeasured: boolean;
  readonly force: Vector3;
}

/** Gives weight to a mover that no physics body moves, so that its proxy rides on the material. */
export interface Rider extends BodyDynamics {
  /** How far the proxy may be from the mover. */
  readonly uncertainty: number;
  /** The rows that tie the proxy in this slot to the mover, for one frame. A new proxy starts afresh. */
  describe(slot: number, isNew: boolean): ConstraintRow[];
}

/** Every collider and drain of a world. It describes those near the material to the GPU, and couples their bodies. */
export class Colliders {
  readonly instances = new Set<ShapeInstance>();
  /** Shapes that do not collide, such as a sensor's, but whose baking simulated time must also wait for. */
  readonly awaited = new Map<object, CollisionShape>();
  readonly movers = new Movers();
  readonly riders = new Map<Mover, Rider>();
  /** The bakes of those that `noteReshaping` was told of. */
  readonly reshapings = new Set<Promise<unknown>>();
  private readonly slots = new Map<Mover, BodySlot>();
  /** The last pass in which each mover was followed. */
  private readonly followed = new WeakMap<Mover, number>();
  private readonly bvhs: Bvh[] = [];
  private readonly islands: Islands;
  /** The number of the description that is being made, and the time that it covers. */
  private pass = 0;
  private seconds = 0;
  /** The last frame in which the physics engine did not step. Its bodies keep their estimates through such frames. */
  private lastUncoupledFrame = -1;

  constructor(private readonly simulation: Simulation) {
    this.islands = new Islands(simulation, this.movers, this.enlist);
  }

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

  /** Notes a shape that is to replace another. Live frames go on with the old one while it is baked. */
  noteReshaping(shape: CollisionShape): void {
    if (shape.geometry) return;
    this.reshapings.add(shape.readyAsync);
    const forget = (): boolean => this.reshapings.delete(shape.readyAsync);
    shape.readyAsync.then(forget, forget);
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
    this.islands.noteReport(frameNumber);
    for (const slot of this.slots.values()) {
      if (frameNumber < slot.firstFrame) continue;
      if (frameNumber > this.lastUncoupledFrame)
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
    this.islands.push(seconds);
  }

  release(): void {
    this.islands.release();
  }

  /**
   * Describes everything within `reach`, with its motion over the last `seconds`.
   * Without a physics engine, bodies push the material and are not pushed back.
   */
  describe(seconds: number, reach: Bounds, engine: PhysicsEngine | undefined): void {
    const { boundaries, environment } = this.simulation;
    this.pass++;
    this.seconds = seconds;
    boundaries.begin(reach);
    environment.colliderBounds.clear();
    for (const instance of this.instances) instance.wasDescribed = this.describeInstance(instance, reach);
    if (engine) this.couple(engine);
    else this.lastUncoupledFrame = this.simulation.frameNumber;

    for (const slot of this.slots.values()) {
      if (slot.lastPass === this.pass) this.describeBody(slot, engine && slot.coupling);
      else this.releaseSlot(slot);
    }
  }

  /** Releases every slot and forgets every collider's motion. It is for a world with no particles for them to sweep. */
  forget(): void {
    this.pass++;
    this.islands.clear();
    for (const slot of this.slots.values()) this.releaseSlot(slot);
  }

  /** Reads a mover's pose, once in each pass. */
  private follow(mover: Mover): void {
    const { space, statistics } = this.simulation;
    const lastFollowed = this.followed.get(mover);
    if (lastFollowed === this.pass) return;
    if (lastFollowed !== this.pass - 1) mover.forget();
    mover.follow(this.seconds, space, Math.max(statistics.flowSpeed, statistics.birthSpeed));
    mover.radius = 0;
    this.followed.set(mover, this.pass);
  }

  private describeInstance(instance: ShapeInstance, reach: Bounds): boolean {
    const { boundaries, environment, sleep, space } = this.simulation;
    const { geometry } = instance.shape;
    if (!geometry || !instance.owner.enabled) return false;

    const { mover } = instance;
    this.follow(mover);
    if (!instance.place(mover, this.seconds, WAKE_DISTANCE * space.spacing)) return false;

    const dynamics = this.riders.get(mover) ?? this.slots.get(mover)?.coupling;
    if (dynamics) instance.sweep.inflate(PROXY_MARGIN * space.spacing + dynamics.uncertainty);
    const isFallingAway = mover.isDynamic && mover.velocity.linear.length() > FALLING_AWAY * space.spacing;
    if (!isFallingAway) environment.colliderBounds.add(instance.sweep);
    if (!instance.sweep.overlaps(reach)) return false;

    const slot = this.useSlot(mover);
    slot.isMeasured ||= instance.owner.isMeasured ?? false;
    if (!instance.drainAccount) slot.instances.push(instance);
    boundaries.addInstance(slot.index, geometry, instance);
    slot.hash = instance.hash;
    sleep.addInfluence(slot.hash, instance.sweep, mover.isDynamic);
    return true;
  }

  private couple(engine: PhysicsEngine): void {
    const { simulation, islands, seconds } = this;
    // No time passes in a frame that only places particles, so the last frame's islands stay.
    if (seconds === 0) {
      for (const { members } of islands.list) for (const { mover } of members) this.enlist(mover);
      return;
    }
    const couplings = [];
    for (const { mover, lastPass } of this.slots.values()) {
      const coupling = lastPass === this.pass && this.enlist(mover);
      if (coupling) couplings.push(coupling);
    }
    islands.describe(couplings, engine, seconds);
    for (const island of islands.list) {
      for (const row of island.rows) simulation.boundaries.constraints.add(row);
      simulation.expectLoad((area) => island.pressureOn(area));
    }
  }

  /** Follows a body, and if it is dynamic gives it a slot and a coupling, however far it is from the material. */
  private readonly enlist = (mover: Mover): Coupling | undefined => {
    this.follow(mover);
    if (!mover.isDynamic) {
      const slot = this.slots.get(mover);
      if (slot) detach(slot);
      return undefined;
    }
    mover.radius = Math.max(mover.radius, this.simulation.space.spacing);
    const slot = this.useSlot(mover);
    if (slot.coupling && (!mover.hasJumped || slot.coupling.isNew)) return slot.coupling;
    return (slot.coupling = new Coupling(mover, slot.index, slot.instances, this.simulation.frameNumber));
  };

  private describeBody({ mover, index, isMeasured, firstFrame }: BodySlot, coupling: Coupling | undefined): void {
    const { boundaries, sleep, frameNumber } = this.simulation;
    const rider = this.riders.get(mover);
    const rows = rider?.describe(index, mover.hasJumped || firstFrame === frameNumber) ?? [];
    for (const row of rows) boundaries.constraints.add(row);
    boundaries.setBody(index, mover, isMeasured, rider ?? coupling);
    if (coupling) coupling.isNew = false;
    if (coupling?.isAwakeInMaterial) sleep.keepAwake();
  }

  private useSlot(mover: Mover): BodySlot {
    const slot = this.slots.get(mover) ?? this.takeSlot(mover);
    if (slot.lastPass !== this.pass) slot.instances.length = 0;
    slot.lastPass = this.pass;
    return slot;
  }

  private takeSlot(mover: Mover): BodySlot {
    const { boundaries, frameNumber } = this.simulation;
    const slot = {
      mover,
      index: boundaries.takeSlot(),
      instances: [],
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
    detach(slot);
    this.simulation.boundaries.releaseSlot(slot.index);
    this.slots.delete(slot.mover);
  }
}

function detach(slot: BodySlot): void {
  slot.coupling?.drive.letGo();
  slot.coupling = undefined;
}
