import { Effect, Engine, WebGPUEngine, WebXRSessionManager, type AbstractEngine } from "@babylonjs/core";
import { element } from "./page.js";
import type { Settings } from "./settings.js";

/** The most pixels drawn at each quality. */
const GPU_PIXELS = { low: 1e6, medium: 2.5e6, high: 8e6 };
const SOFTWARE_PIXELS = { low: 0.15e6, medium: 0.5e6, high: 2.5e6 };

export interface Display {
  readonly engine: AbstractEngine;
  /** Sizes the picture for the canvas and the quality. */
  fit(): void;
}

export async function openDisplayAsync(settings: Settings): Promise<Display> {
  const canvas = element<HTMLCanvasElement>("canvas");
  const engine = await createEngineAsync(canvas, settings);
  // The demos share their shaders, which would otherwise go with each scene.
  Effect.PersistentMode = true;

  const fit = (): void => {
    const most = (settings.isSoftware ? SOFTWARE_PIXELS : GPU_PIXELS)[settings.quality];
    const level = Math.max(1 / devicePixelRatio, Math.sqrt((canvas.clientWidth * canvas.clientHeight) / most));
    engine.setHardwareScalingLevel(level);
  };
  new ResizeObserver(fit).observe(canvas);
  return { engine, fit };
}

async function createEngineAsync(canvas: HTMLCanvasElement, settings: Settings): Promise<AbstractEngine> {
  const options = {
    antialias: !settings.isSoftware || settings.quality !== "low",
    powerPreference: "high-performance",
  } as const;
  // Headsets' browsers offer WebXR to WebGL alone.
  const isWebGL = settings.engine
    ? settings.engine === "webgl"
    : await WebXRSessionManager.IsSessionSupportedAsync("immersive-vr");
  if (isWebGL) return new Engine(canvas, options.antialias, options);

  // Babylon leaves out a feature that the adapter lacks.
  const engine = new WebGPUEngine(canvas, {
    ...options,
    deviceDescriptor: { requiredFeatures: ["timestamp-query"] },
  });
  await engine.initAsync();
  // Without a limit, a slow adapter falls seconds behind the camera.
  engine.maxFramesInFlight = settings.isSoftware ? 2 : 3;
  return engine;
}
