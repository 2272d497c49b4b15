import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import type { Observer } from "@babylonjs/core/Misc/observable.js";
import { FxaaPostProcess } from "@babylonjs/core/PostProcesses/fxaaPostProcess.js";
import {
  RegisterFluidRenderer,
  type IFluidRenderingRenderObject,
} from "@babylonjs/core/Rendering/fluidRenderer/fluidRenderer.pure.js";
import type { FluidRenderingObjectCustomParticles } from "@babylonjs/core/Rendering/fluidRenderer/fluidRenderingObjectCustomParticles.js";
import type { Scene } from "@babylonjs/core/scene.js";
// The renderer asks for these before its own dynamic imports of them have finished.
import "@babylonjs/core/ShadersWGSL/fluidRenderingBilateralBlur.fragment.js";
import "@babylonjs/core/ShadersWGSL/fluidRenderingParticleDiffuse.vertex.js";
import "@babylonjs/core/ShadersWGSL/fluidRenderingRender.fragment.js";
import "@babylonjs/core/ShadersWGSL/fluidRenderingStandardBlur.fragment.js";
import "@babylonjs/core/ShadersWGSL/postprocess.vertex.js";
import { DROPLET } from "../simulation/layouts.js";
import type { Simulation } from "../simulation/simulation.js";
import { instanceAttribute, lend } from "./shared-buffer.js";

/** The diameter of the ball drawn for a particle, in spacings. Balls must overlap to make a surface. */
const BALL_SIZE = 1.8;
/** The depth, in spacings, through which liquid takes on its colour. */
const TINT_DEPTH = 8;

/** Liquid is on the layers that a new mesh is on, so that a camera for a user interface does not draw it. */
const DEFAULT_LAYERS = 0x0fffffff;

/** Draws liquid as a screen-space surface, with Babylon's FluidRenderer, for each active camera. */
export class LiquidRenderer {
  private readonly byCamera = new Map<Camera, IFluidRenderingRenderObject & { smoothing?: FxaaPostProcess }>();
  private readonly observers: Observer<Scene>[];

  constructor(
    private readonly scene: Scene,
    private readonly simulation: Simulation,
  ) {
    RegisterFluidRenderer();
    // The clock's own observer, which steps the world, was added before the second of these. That one fires again for
    // each camera, when the scene's active camera is not the app's.
    this.observers = [
      scene.onBeforeRenderObservable.add(() => this.updateCameras()),
      scene.onBeforeRenderTargetsRenderObservable.add(() => this.updateFrame()),
    ];
  }

  updateMaterials(): void {
    const liquids = this.simulation.materials.list.filter((material) => !material.isGranular);
    for (const { targetRenderer } of this.byCamera.values()) {
      const { r, g, b } = liquids[0].color;
      targetRenderer.fluidColor.set(r, g, b);
      targetRenderer.generateDiffuseTexture = liquids.length > 1;
    }
  }

  isReady(): boolean {
    this.updateCameras();
    return [...this.byCamera.values()].every(({ object }) => object.isReady());
  }

  dispose(): void {
    for (const observer of this.observers) observer.remove(true);
    for (const camera of this.byCamera.keys()) this.removeCamera(camera);
  }

  private updateCameras(): void {
    const { activeCamera, activeCameras } = this.scene;
    const active = activeCameras?.length ? activeCameras : activeCamera ? [activeCamera] : [];
    const cameras = active
      .flatMap((camera) => (camera.rigCameras.length > 0 ? camera.rigCameras : [camera]))
      .filter((camera) => (camera.layerMask & DEFAULT_LAYERS) !== 0);
    for (const camera of this.byCamera.keys()) if (!cameras.includes(camera)) this.removeCamera(camera);
    for (const camera of cameras) if (!this.byCamera.has(camera)) this.addCamera(camera);
  }

  private updateFrame(): void {
    const sun = this.scene.lights.find((light) => light.getClassName() === "DirectionalLight") as
      DirectionalLight | undefined;
    for (const { object, targetRenderer } of this.byCamera.values()) {
      (object as FluidRenderingObjectCustomParticles).setNumParticles(this.simulation.work.particles);
      sun?.direction.normalizeToRef(targetRenderer.dirLight);
    }
  }

  private addCamera(camera: Camera): void {
    const { scene, simulation } = this;
    const engine = scene.getEngine();
    const entry = scene.enableFluidRenderer()!.addCustomParticles({}, 0, false, undefined, camera);
    const { object, targetRenderer } = entry;
    const droplets = lend(simulation.buffers.get("droplets"));
    object.vertexBuffers.position = instanceAttribute(engine, droplets, DROPLET, "position", "position");
    object.vertexBuffers.color = instanceAttribute(engine, droplets, DROPLET, "color", "color");

    const { spacing } = simulation.settings;
    object.particleSize = BALL_SIZE * spacing;
    // Each ball adds this at its centre, so that the sum along a ray counts its length in tint depths.
    object.particleThicknessAlpha = 6 / (Math.PI * BALL_SIZE ** 2 * TINT_DEPTH);
    targetRenderer.density = 1;
    targetRenderer.minimumThickness = object.particleThicknessAlpha / 4;
    targetRenderer.refractionStrength = 0.02;
    targetRenderer.specularPower = 400;
    targetRenderer.blurDepthFilterSize = 14;
    targetRenderer.blurDepthNumIterations = 3;
    targetRenderer.blurDepthDepthScale = 12;
    targetRenderer.blurThicknessFilterSize = 10;
    // The renderer takes the scene off the multisampled canvas, and its own targets cannot be multisampled.
    const smoothing = engine.getCreationOptions().antialias ? new FxaaPostProcess("silt liquid", 1, camera) : undefined;
    this.byCamera.set(camera, Object.assign(entry, { smoothing }));
    this.updateMaterials();
  }

  private removeCamera(camera: Camera): void {
    const entry = this.byCamera.get(camera)!;
    entry.smoothing?.dispose(camera);
    this.scene.fluidRenderer?.removeRenderObject(entry);
    this.byCamera.delete(camera);
  }
}
