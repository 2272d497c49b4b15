import type { Scene } from "@babylonjs/core/scene.js";
import type { Simulation } from "../simulation/simulation.js";
import { GrainRenderer } from "./grains.js";
import { LiquidRenderer } from "./liquid.js";

/** Draws a world straight from the simulation's buffers. Each half exists only once its kind of material does. */
export class Renderer {
  private grains?: GrainRenderer;
  private liquid?: LiquidRenderer;
  private isDisposed = false;

  constructor(
    private readonly scene: Scene,
    private readonly simulation: Simulation,
  ) {}

  /** Call when the simulation has been given a material. */
  updateMaterials(): void {
    const { scene, simulation } = this;
    if (simulation.materials.hasGranular) (this.grains ??= new GrainRenderer(scene, simulation)).updateMaterials();
    if (simulation.materials.hasLiquid) (this.liquid ??= new LiquidRenderer(scene, simulation)).updateMaterials();
  }

  /** Babylon tells of a shader's readiness only when asked. */
  async whenReadyAsync(): Promise<void> {
    while (!this.isDisposed && [this.grains, this.liquid].some((half) => half?.isReady() === false)) {
      await new Promise((resolve) => setTimeout(resolve, 16));
    }
  }

  dispose(): void {
    this.isDisposed = true;
    this.grains?.dispose();
    this.liquid?.dispose();
  }
}
