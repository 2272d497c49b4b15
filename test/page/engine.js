import { Engine, WebGPUEngine } from "@babylonjs/core";
import HavokPhysics from "@babylonjs/havok";
import havokUrl from "@babylonjs/havok/lib/esm/HavokPhysics.wasm?url";

let engine;
let glEngine;
let havok;

/** A default WebGPUEngine, shared by everything in the page. Only the benchmark asks for anything more. */
export async function engineAsync({ features } = {}) {
  if (engine) return engine;
  engine = await createEngineAsync(document.querySelector("canvas"), features);
  return engine;
}

/** Babylon leaves out a feature that the adapter lacks. */
export async function createEngineAsync(canvas, requiredFeatures) {
  const engine = new WebGPUEngine(canvas, requiredFeatures ? { deviceDescriptor: { requiredFeatures } } : {});
  await engine.initAsync();
  engine._device.addEventListener("uncapturederror", ({ error }) => console.error(error.message));
  return engine;
}

/** A default WebGL2 engine, on a canvas of its own. */
export function webGLEngine() {
  return (glEngine ??= new Engine(createCanvas(), false));
}

/** One of the same size as the page's, and over it. */
export function createCanvas() {
  const canvas = document.body.appendChild(document.querySelector("canvas").cloneNode());
  canvas.style.cssText += "position: fixed; inset: 0";
  return canvas;
}

export async function havokAsync() {
  return (havok ??= await HavokPhysics({ locateFile: () => havokUrl }));
}
