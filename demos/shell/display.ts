import { Effect, type AbstractEngine } from "@babylonjs/core";
import { createEngineAsync } from "../stage/engine.js";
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
