import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { forgetDisposedJoints } from "../../internals/physics.js";
import type { ClockMember } from "../../physics/clock.js";
import { physicsOf } from "../../physics/bodies/engine.js";
import { Bounds } from "../../math/bounds.js";
import type { WorldContext } from "../components/context.js";
import { EmitterComponent } from "../components/emitter.js";
import type { Surroundings } from "./surroundings.js";
import type { VolumeComponent } from "../components/volume.js";

/** The typical head under a column, as a share of the head at its foot. */
const TYPICAL_DEPTH = 2 / 3;
/** Real seconds over which `timeRatio` is averaged. */
const RATIO_TIME = 0.075;

const point = new Vector3();

/** Takes a world through its frames: from the scene to the simulation, and from the GPU's reports to the bodies. */
export class Stepper implements ClockMember {
  paused = false;
  timeScale = 1;
  time = 0;
  timeRatio = 1;
  speedShare = 1;
  isDisposed = false;
  /** Set while the world is on a new device, but its material is not yet back. */
  isRestoring = false;
  /** Called between frames, after each component has had its turn. */
  onUpdate?: () => void;
  readonly fills = new Set<VolumeComponent>();
  private readonly reach = new Bounds();

  constructor(
    private readonly context: WorldContext,
    private readonly surroundings: Surroundings,
    private readonly autoColliders: boolean,
  ) {}

  get rate(): number {
    return this.paused ? 0 : this.timeScale;
  }

  /** Picks up physics bodies that have been added or removed. */
  findBodies(): void {
    const engine = physicsOf(this.context.scene);
    if (engine) forgetDisposedJoints(engine);
    if (this.autoColliders) this.context.bodyColliders.update(engine);
  }

  /** Whether the GPU has every collider and module. If not, it is sent a little more. */
  isEquipped(): boolean {
    return this.context.colliders.prepare() && this.context.modules.isReady;
  }

  prepare(): number {
    const { simulation, colliders, components } = this.context;
    simulation.receive(colliders.receive);
    if (this.isRestoring) return Infinity;
    // The app's observers run here, and may do anything.
    for (const component of components) component.update();
    if (!this.isDisposed) this.onUpdate?.();
    if (this.isDisposed) return Infinity;
    this.findBodies();
    if (this.isIdle) return Infinity;
    if (!this.isEquipped()) return 0;

    this.surroundings.copyTo(simulation.environment);
    for (const fill of this.fills) this.fill(fill);
    return simulation.isBehind ? 0 : simulation.timeStep.longestFrame;
  }

  push(seconds: number): void {
    if (!this.isIdle) this.context.colliders.push(seconds);
  }

  release(): void {
    this.context.colliders.release();
  }

  advance(seconds: number, isCoupled: boolean, isLive: boolean): void {
    const { simulation, colliders, components } = this.context;
    // The app has had its turn since `prepare`, and may have added or disposed anything.
    this.findBodies();
    if (seconds === 0 || simulation.isLost || (!this.isIdle && (simulation.isBehind || !this.isEquipped()))) return;
    this.time += seconds;
    const reach = this.reach.clear();
    let spawnSpeed = 0;
    for (const emitter of components) {
      if (!(emitter instanceof EmitterComponent)) continue;
      if (!emitter.isPouring) emitter.nozzle.rest();
      else emitter.nozzle.follow(seconds, reach);
      if (emitter.isPouring) spawnSpeed = Math.max(spawnSpeed, emitter.nozzle.topSpeed);
    }
    if (this.isIdle) return colliders.forget();

    this.surroundings.copyTo(simulation.environment);
    this.centerOn(reach);
    this.describe(seconds, spawnSpeed, isCoupled);
    simulation.plan(seconds, spawnSpeed);
    for (const emitter of components) {
      if (emitter instanceof EmitterComponent && emitter.isPouring) emitter.nozzle.pour(seconds);
    }
    simulation.submit(isLive ? "drawn" : "unseen");
  }

  noteTimeRatio(share: number, seconds: number): void {
    this.timeRatio += (1 - Math.exp(-seconds / RATIO_TIME)) * (share - this.timeRatio);
  }

  reset(): void {
    for (const fill of this.fills) fill.dispose();
    this.empty();
    this.context.colliders.forget();
    for (const emitter of this.context.components) if (emitter instanceof EmitterComponent) emitter.nozzle.rest();
    this.time = 0;
  }

  empty(): void {
    if (!this.context.simulation.isLost) this.context.simulation.reset();
    for (const component of this.context.components) component.reset();
  }

  /** Has the GPU find out where the particles are, and notes where everything else is, in a frame of no time. */
  survey(): void {
    const { simulation, components } = this.context;
    this.surroundings.copyTo(simulation.environment);
    const reach = this.reach.clear();
    for (const emitter of components)
      if (emitter instanceof EmitterComponent && emitter.isPouring) emitter.nozzle.follow(0, reach);
    this.describe(0, 0, true);
    simulation.plan(0, 0);
    simulation.submit("survey");
  }

  /** Whether there is nothing to simulate. An idle world costs the GPU nothing. */
  private get isIdle(): boolean {
    const { simulation, components, modules } = this.context;
    if (simulation.isLost) return true;
    if (simulation.countBound > 0 || this.fills.size > 0) return false;
    for (const emitter of components) if (emitter instanceof EmitterComponent && emitter.isPouring) return false;
    return !modules.list.some(({ lingers }) => lingers);
  }

  /** Tells the simulation what acts on its particles, and on newcomers within `reach`. */
  private describe(seconds: number, spawnSpeed: number, isCoupled: boolean): void {
    const { simulation, colliders, components, modules, scene } = this.context;
    simulation.sleep.begin();
    simulation.fields.clear();
    for (const component of components) component.describe();
    const gravity = isCoupled ? physicsOf(scene)?.gravity : undefined;
    colliders.describe(seconds, simulation.reach(seconds, spawnSpeed, this.reach), gravity);
    for (const module of modules.list) module.describe(seconds);
  }

  /** Places a volume's particles, in frames of no time. */
  private fill(fill: VolumeComponent): void {
    const { simulation, colliders } = this.context;
    const { gravity } = this.surroundings;
    if (simulation.countBound === 0) colliders.forget();
    this.centerOn(fill.bounds);
    const head = fill.bounds.sizeAlong(gravity);
    simulation.timeStep.expectHead((TYPICAL_DEPTH * head) / simulation.settings.spacing ** 2);
    this.reach.clear().add(fill.bounds);
    this.describe(0, 0, true);

    for (const phase of fill.phases) {
      for (let next = 0; next < phase.positions.length;) {
        simulation.plan(0, 0);
        for (; next < phase.positions.length && !simulation.spawns.isFull; next += 3) {
          simulation.spawn(Vector3.FromArrayToRef(phase.positions, next, point), fill.velocity, phase, 0);
        }
        simulation.submit("unseen");
      }
    }
    fill.dispose();
  }

  private centerOn(newcomers: Bounds): void {
    const { simulation } = this.context;
    if (simulation.countBound === 0 && !newcomers.isEmpty) simulation.space.centerOn(newcomers.min);
  }
}
