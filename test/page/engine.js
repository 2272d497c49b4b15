import { WebGPUEngine } from "@babylonjs/core";
import HavokPhysics from "@babylonjs/havok";
import havokUrl from "@babylonjs/havok/lib/esm/HavokPhysics.wasm?url";

let engine;
let havok;

/** A default WebGPUEngine, shared by everything in the page. Only the benchmark asks for anything more. */
export async function engineAsync({ timestamps = false } = {}) {
  if (engine) return engine;
  const options = timestamps ? { deviceDescriptor: { requiredFeatures: ["timestamp-query"] } } : {};
  engine = new WebGPUEngine(document.querySelector("canvas"), options);
  await engine.initAsync();
  engine._device.addEventListener("uncapturederror", ({ error }) => console.error(error.message));
  return engine;
}

export async function havokAsync() {
  return (havok ??= await HavokPhysics({ locateFile: () => havokUrl }));
}
