// Finds the WebGPU device that a scene's worlds are simulated on.

import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { Engine } from "@babylonjs/core/Engines/engine.js";
import { SiltError } from "../../errors.js";
import { deviceOf } from "../../internals/engine.js";

const RETRY_MILLISECONDS = 500;
const OPTIONAL_FEATURES: GPUFeatureName[] = ["timestamp-query"];

/** A WebGL engine's worlds share a device of their own, which lives as long as the engine. */
const ownDevices = new WeakMap<AbstractEngine, Promise<GPUDevice | undefined>>();

export async function isSupportedAsync(engine: AbstractEngine): Promise<boolean> {
  return deviceOf(engine) !== undefined || (isWebGL2(engine) && (await adapterAsync()) !== undefined);
}

export async function deviceForAsync(engine: AbstractEngine): Promise<GPUDevice> {
  if (!isWebGL2(engine)) {
    return (
      deviceOf(engine) ??
      refuse("The scene's engine cannot run Silt. Use a WebGL2 Engine, or a WebGPUEngine after its initAsync().")
    );
  }
  if (!ownDevices.has(engine)) ownDevices.set(engine, requestAsync(engine));
  const device = await ownDevices.get(engine);
  if (!device) ownDevices.delete(engine);
  return (
    device ??
    refuse(
      "This browser has no WebGPU, which Silt needs even in a WebGL scene. Use one that has, over HTTPS or localhost.",
    )
  );
}

/** Resolves with the device that takes the place of a lost one. An engine that never recovers leaves it pending. */
export async function nextDeviceAsync(
  engine: AbstractEngine,
  lost: GPUDevice,
  signal: AbortSignal,
): Promise<GPUDevice> {
  if (engine.isWebGPU && deviceOf(engine) === lost) {
    await new Promise((resolve) => {
      const observer = engine.onContextRestoredObservable.addOnce(resolve);
      signal.addEventListener("abort", () => observer.remove(true));
    });
  }
  // There may be no adapter for a while, as when the driver restarts.
  for (;;) {
    signal.throwIfAborted();
    const device = await deviceForAsync(engine).catch(() => undefined);
    if (device) return device;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
}

function isWebGL2(engine: AbstractEngine): boolean {
  return (engine as Engine)?.webGLVersion >= 2 && !engine.isDisposed && (engine as Engine).supportsUniformBuffers;
}

async function adapterAsync(): Promise<GPUAdapter | undefined> {
  return (await globalThis.navigator?.gpu?.requestAdapter({ powerPreference: "high-performance" })) ?? undefined;
}

async function requestAsync(engine: AbstractEngine): Promise<GPUDevice | undefined> {
  const adapter = await adapterAsync().catch(() => undefined);
  const requiredFeatures = OPTIONAL_FEATURES.filter((feature) => adapter?.features.has(feature));
  const device = await adapter?.requestDevice({ label: "silt", requiredFeatures }).catch(() => undefined);
  if (engine.isDisposed) device?.destroy();
  if (!device || engine.isDisposed) return undefined;
  const observer = engine.onDisposeObservable.addOnce(() => device.destroy());
  void device.lost.then(() => {
    ownDevices.delete(engine);
    observer.remove(true);
  });
  return device;
}

function refuse(message: string): never {
  throw new SiltError("unsupported", message);
}
