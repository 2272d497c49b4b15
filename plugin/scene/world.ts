import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Observer } from "@babylonjs/core/Misc/observable.js";
import { Scene } from "@babylonjs/core/scene.js";
import { SiltError } from "../errors.js";
import { deviceOf } from "../internals.js";
import { BodyColliders } from "../physics/body-colliders.js";
import { Clock } from "../physics/clock.js";
import { Obstacles } from "../physics/obstacles.js";
import { Renderer } from "../render/renderer.js";
import { readGrainsAsync, readParticlesAsync, type GrainData, type ParticleData } from "../simulation/reads.js";
import { Simulation } from "../simulation/simulation.js";
import type { DebugView } from "../visuals/markers.js";
import type { Quality } from "../visuals/quality.js";
import { checkBoolean, checkChoice, checkMask, checkRange, checkVector, refuse } from "./check.js";
import { ColliderComponent, type Collider, type ColliderOptions } from "./collider.js";
import type { WorldContext } from "./context.js";
import { DrainComponent, type Drain, type DrainOptions } from "./drain.js";
import { EmitterComponent, type Emitter, type EmitterOptions } from "./emitter.js";
import { checkGrainMesh } from "./grain-mesh.js";
import { checkQuality, checkWorldOptions, type SiltWorldOptions, type WorldSettings } from "./options.js";
import { statsOf, type SiltStats } from "./stats.js";
import { Stepper } from "./stepper.js";
import type { Substance } from "./substance.js";
import { Surroundings } from "./surroundings.js";
import { Fill, type Volume, type VolumeOptions } from "./volume.js";

/** `simulateAsync` takes frames no longer than this. */
const FRAME_SECONDS = 1 / 60;

/** Sand and water in a scene. It steps and draws with the scene, and pushes its physics bodies. */
export class SiltWorld {
  private readonly context: WorldContext;
  private readonly surroundings: Surroundings;
  private readonly stepper: Stepper;
  private readonly renderer: Renderer;
  private readonly clock: Clock;
  private readonly sceneObserver: Observer<Scene>;
  private isProfiling = false;
  private isDisposed = false;

  private constructor(scene: Scene, simulation: Simulation, { autoColliders, quality }: WorldSettings) {
    const obstacles = new Obstacles(simulation);
    this.context = {
      scene,
      simulation,
      obstacles,
      bodyColliders: new BodyColliders(obstacles),
      components: new Set(),
      useSubstance: ({ material }) => {
        const index = simulation.addMaterial(material);
        this.renderer.refresh();
        return index;
      },
    };
    this.surroundings = new Surroundings(scene);
    this.stepper = new Stepper(this.context, this.surroundings, autoColliders);
    this.clock = Clock.Join(scene, this.stepper);
    this.renderer = new Renderer(scene, simulation, quality);
    this.sceneObserver = scene.onDisposeObservable.add(() => this.dispose());
  }

  /** Whether a world can be made on this engine: it must be a `WebGPUEngine` that has been initialised. */
  static IsSupportedAsync(engine: AbstractEngine): Promise<boolean> {
    return Promise.resolve(deviceOf(engine) !== undefined);
  }

  /** Makes an empty world in a scene. */
  static async CreateAsync(scene: Scene, options: SiltWorldOptions = {}): Promise<SiltWorld> {
    if (!(scene instanceof Scene)) refuse("scene", scene, "a Babylon Scene");
    const disposed = (): SiltError => new SiltError("disposed", "scene has been disposed. Pass a live scene.");
    if (scene.isDisposed) throw disposed();
    const device = deviceOf(scene.getEngine());
    if (!device) {
      const message = "The scene's engine has no WebGPU device. Use a WebGPUEngine, and await its initAsync() first.";
      throw new SiltError("unsupported", message);
    }
    const settings = checkWorldOptions(options, device);
    const simulation = await Simulation.CreateAsync(device, settings);
    if (!scene.isDisposed) return new SiltWorld(scene, simulation, settings);
    simulation.dispose();
    throw disposed();
  }

  /** Metres between simulated particles. */
  get spacing(): number {
    return this.context.simulation.settings.spacing;
  }

  /** The most particles alive at once. */
  get capacity(): number {
    return this.context.simulation.settings.capacity;
  }

  /** Stops time for the material, and for the scene's physics bodies with it. */
  get paused(): boolean {
    return this.stepper.paused;
  }

  set paused(value: boolean) {
    this.stepper.paused = checkBoolean("paused", value);
  }

  /** Simulated seconds for each real second, for the material and the physics bodies alike. Default 1. */
  get timeScale(): number {
    return this.stepper.timeScale;
  }

  set timeScale(value: number) {
    this.stepper.timeScale = checkRange("timeScale", value, 0);
  }

  /**
   * In m/s². It follows the physics engine's, or is Earth's if there is none, until it is set or edited.
   * Setting null makes it follow again.
   */
  get gravity(): Vector3 {
    return this.surroundings.gravity;
  }

  set gravity(value: Vector3 | null) {
    this.surroundings.setGravity(value === null ? null : checkVector("gravity", value));
  }

  /** The wind, in m/s. It acts on particles as far as their neighbours do not shield them. */
  get airVelocity(): Vector3 {
    return this.surroundings.airVelocity;
  }

  set airVelocity(value: Vector3) {
    this.surroundings.airVelocity.copyFrom(checkVector("airVelocity", value));
  }

  /** The collision groups that the material is in, as for a `PhysicsShape`. Default all. */
  get filterMembershipMask(): number {
    return this.context.bodyColliders.filter.membershipMask;
  }

  set filterMembershipMask(value: number) {
    this.context.bodyColliders.filter.membershipMask = checkMask("filterMembershipMask", value);
  }

  /** The collision groups whose bodies are automatic colliders, as for a `PhysicsShape`. Default all. */
  get filterCollideMask(): number {
    return this.context.bodyColliders.filter.collideMask;
  }

  set filterCollideMask(value: number) {
    this.context.bodyColliders.filter.collideMask = checkMask("filterCollideMask", value);
  }

  /** How much is spent on drawing. It never changes how the material moves. */
  get quality(): Quality {
    return this.renderer.quality;
  }

  set quality(value: Quality) {
    this.checkAlive();
    this.renderer.quality = checkQuality(value);
    this.renderer.refresh();
  }

  /** Draws the coarse particles, coloured by a quantity, or the distance fields of the colliders near them. */
  get debugView(): DebugView {
    return this.renderer.debugView;
  }

  set debugView(value: DebugView) {
    this.checkAlive();
    this.renderer.debugView = checkChoice("debugView", value, ["none", "speed", "pressure", "density", "colliders"]);
    this.renderer.refresh();
  }

  /** Whether the material adds itself to the casters of every `ShadowGenerator` in the scene. Default true. */
  get castShadows(): boolean {
    return this.renderer.stage.castsShadows;
  }

  set castShadows(value: boolean) {
    this.renderer.stage.castsShadows = checkBoolean("castShadows", value);
  }

  /** What grains are drawn with. Its albedo multiplies each substance's colour. */
  get grainMaterial(): PBRMaterial {
    this.checkAlive();
    return this.renderer.grainMaterial;
  }

  /** What the surface of liquids is drawn with. */
  get liquidMaterial(): PBRMaterial {
    this.checkAlive();
    return this.renderer.liquidMaterial;
  }

  /** Whether `stats.passTimes` is measured, at some cost. The engine needs the "timestamp-query" feature. */
  get profiling(): boolean {
    return this.isProfiling;
  }

  set profiling(value: boolean) {
    this.checkAlive();
    this.isProfiling = checkBoolean("profiling", value);
    this.context.simulation.recorder.setTiming(value);
  }

  /** Never waits for the GPU. */
  get stats(): SiltStats {
    return statsOf(this.context.simulation, this.stepper.time, this.stepper.timeRatio);
  }

  /** Fills a shape once, at rest density. */
  addVolume(options: VolumeOptions): Volume {
    this.checkAlive();
    return new Fill(this.context, options, this.stepper.fills);
  }

  /** Pours from a round nozzle that follows a node. */
  addEmitter(options: EmitterOptions): Emitter {
    this.checkAlive();
    return new EmitterComponent(this.context, options);
  }

  /** Removes what enters a shape. */
  addDrain(options: DrainOptions): Drain {
    this.checkAlive();
    return new DrainComponent(this.context, options);
  }

  /**
   * Makes a mesh, or a node with all the meshes below it, solid by its triangles. It replaces the automatic colliders
   * of any physics bodies among them, which are still pushed.
   */
  addCollider(node: TransformNode, options: ColliderOptions = {}): Collider {
    this.checkAlive();
    return new ColliderComponent(this.context, node, options);
  }

  /**
   * Draws a granular substance as tumbling copies of a mesh, with that mesh's material, or with null as grains again.
   * The mesh's shape is copied, and scaled to about the substance's `grainSize`.
   */
  setGrainMesh(substance: Substance, mesh: Mesh | null): void {
    this.checkAlive();
    const model = checkGrainMesh(substance, mesh, this.context.scene);
    this.renderer.setModel(this.context.useSubstance(substance), model);
  }

  /** Resolves when the colliders and shaders for all that has been added are ready. Until then, time waits. */
  whenReadyAsync(): Promise<void> {
    return this.whileAliveAsync(async () => {
      await this.prepareAsync();
      await this.renderer.whenReadyAsync();
    });
  }

  /**
   * Advances the material and the physics engine by some time, without drawing, whatever `paused` and `timeScale`
   * say. Live frames draw but do not step until it is done.
   */
  simulateAsync(seconds: number): Promise<void> {
    return this.whileAliveAsync(() => {
      let left = checkRange("seconds", seconds, 0);
      return this.clock.holdAsync(async () => {
        let longest = await this.prepareAsync();
        while (left > 1e-9) {
          const frame = left / Math.max(Math.ceil(left / Math.min(longest, FRAME_SECONDS) - 1e-6), 1);
          this.clock.step(this.stepper, frame);
          left -= frame;
          longest = await this.prepareAsync();
        }
      });
    });
  }

  /** Copies the particles from the GPU. Too slow for every frame. */
  readParticlesAsync(): Promise<ParticleData> {
    return this.readAsync(readParticlesAsync);
  }

  /** Copies the grains from the GPU. Too slow for every frame. */
  readGrainsAsync(): Promise<GrainData> {
    return this.readAsync(readGrainsAsync);
  }

  /** Removes all the material, and volumes still to be filled. Emitters, drains and colliders stay. */
  reset(): void {
    this.checkAlive();
    this.stepper.reset();
  }

  /** Frees everything. Disposing the scene does the same. */
  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    for (const component of this.context.components) component.dispose();
    this.context.obstacles.forget();
    this.sceneObserver.remove(true);
    this.clock.leave(this.stepper);
    this.renderer.dispose();
    this.context.simulation.dispose();
  }

  /** Waits until the next frame can be stepped with every report in hand. Returns the longest that it may be. */
  private async prepareAsync(): Promise<number> {
    const { simulation, obstacles } = this.context;
    for (;;) {
      this.checkAlive();
      this.stepper.findBodies();
      if (!obstacles.prepare()) {
        await obstacles.progressAsync();
        continue;
      }
      await simulation.arrivedAsync();
      this.checkAlive();
      const longest = this.stepper.prepare();
      // Filling a volume sends another report.
      if (longest > 0 && (simulation.isCaughtUp || !this.clock.isHeld)) return longest;
    }
  }

  private readAsync<Data>(read: (simulation: Simulation) => Promise<Data>): Promise<Data> {
    return this.whileAliveAsync(async () => {
      if (this.stepper.fills.size > 0) await this.prepareAsync();
      return read(this.context.simulation);
    });
  }

  /** Disposal aborts reads from the GPU, which must not be taken for a lost device. */
  private async whileAliveAsync<Result>(task: () => Promise<Result>): Promise<Result> {
    this.checkAlive();
    try {
      return await task();
    } catch (error) {
      this.checkAlive();
      throw error;
    }
  }

  private checkAlive(): void {
    if (this.isDisposed) throw new SiltError("disposed", "This SiltWorld has been disposed. Create a new one.");
  }
}
