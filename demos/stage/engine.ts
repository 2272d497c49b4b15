import { Engine, WebGPUEngine, WebXRSessionManager, type AbstractEngine } from "@babylonjs/core";
import type { Quality } from "babylonjs-silt";

/** Unless the settings name an engine, it is WebGL if there is a headset, and otherwise WebGPU. */
export async function createEngineAsync(
  canvas: HTMLCanvasElement,
  settings: { isSoftware: boolean; quality: Quality; engine?: "webgl" | "webgpu" },
): Promise<AbstractEngine> {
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
