import { Scalar, Scene, Vector3 } from "@babylonjs/core";
import type { SiltWorld, SiltWorldOptions } from "babylonjs-silt";
import type { Entry } from "../catalog.js";
import type { Demo } from "../demo.js";
import { Stage } from "../stage/stage.js";
import type { Display } from "./display.js";
import { element, showError, showProgress, showScene } from "./page.js";
import type { Settings } from "./settings.js";
import { SUBSTANCES } from "./substances.js";

/** The room for particles at a demo's spacing for a GPU. */
const CAPACITY = 65_536;

export interface Playing {
  readonly entry: Entry;
  readonly stage: Stage;
  readonly world: SiltWorld;
}

/** Runs one demo at a time, as the settings say. */
export class Player {
  /** Absent while a demo loads. */
  playing?: Playing;
  private entry?: Entry;
  private requests = 0;
  private queue = Promise.resolve();
  private scene?: Scene;

  constructor(
    private readonly display: Display,
    private readonly settings: Settings,
  ) {
    display.engine.runRenderLoop(() => this.playing?.stage.scene.render());
  }

  /** Loads take turns, and one that has been overtaken is skipped or never shown. */
  open(entry: Entry): void {
    const request = ++this.requests;
    const isWanted = (): boolean => request === this.requests;
    this.entry = entry;
    this.playing = undefined;
    showProgress("Setting the stage", 0.1);
    this.enqueue(async () => {
      const loaded = isWanted() ? await this.loadAsync(entry) : undefined;
      if (!isWanted()) return;
      this.playing = loaded;
      showScene();
      this.applySettings();
    });
  }

  restart(): void {
    if (this.entry) this.open(this.entry);
  }

  /** Pauses, and advances by one frame. */
  step(): void {
    this.settings.paused = true;
    this.applySettings();
    this.enqueue(async () => this.playing?.world.simulateAsync(1 / 60));
  }

  applySettings(): void {
    if (!this.playing) return;
    const { entry, stage, world } = this.playing;
    const { paused, substance, gravity, wind, quality, debugView, profiling } = this.settings;
    if (stage.substance !== SUBSTANCES[substance] && !entry.demo.followsSubstance) return this.restart();
    stage.substance = SUBSTANCES[substance];
    // The world follows the physics engine, so bodies and material fall alike.
    stage.scene.getPhysicsEngine()!.setGravity(new Vector3(0, -gravity, 0));
    world.airVelocity = new Vector3(wind, 0, 0);
    world.paused = paused;
    world.quality = quality;
    world.debugView = debugView;
    world.profiling = profiling;
    this.display.fit();
  }

  private enqueue(task: () => Promise<void>): void {
    this.queue = this.queue.then(task).catch(showError);
  }

  private async loadAsync(entry: Entry): Promise<Playing> {
    this.scene?.dispose();
    const scene = (this.scene = new Scene(this.display.engine));
    const stage = await Stage.CreateAsync(scene, element("#tools"), this.settings.quality);
    stage.substance = SUBSTANCES[this.settings.substance];
    showProgress("Building the scene", 0.35);
    const world = await entry.demo.createAsync(stage, this.optionsFor(entry.demo));
    showProgress("Preparing colliders", 0.6);
    await world.whenReadyAsync();
    showProgress("Compiling shaders", 0.8);
    await scene.whenReadyAsync(true);
    return { entry, stage, world };
  }

  private optionsFor(demo: Demo): SiltWorldOptions {
    const { isSoftware, quality, spacing = isSoftware ? demo.spacing.software : demo.spacing.gpu } = this.settings;
    return {
      spacing,
      quality,
      capacity: Math.round(CAPACITY * Scalar.Clamp((demo.spacing.gpu / spacing) ** 3, 1 / 32, 2)),
      grainsPerParticle: isSoftware && quality === "low" ? 24 : 64,
      bounds: { min: new Vector3(-3, -0.5, -3), max: new Vector3(3, 4, 3) },
    };
  }
}
