import { WebGPUEngine, type Scene } from "@babylonjs/core";
import type { SiltWorld } from "babylonjs-silt";
import { dumpTruckAsync } from "./dump-truck.js";
import { createYardAsync } from "./yard.js";

declare global {
  interface Window {
    /** For trying things in the browser's console. */
    demo?: { scene: Scene; world: SiltWorld };
  }
}

const status = document.querySelector<HTMLElement>("#status")!;
const notice = document.querySelector<HTMLElement>("#notice")!;
const again = document.querySelector<HTMLButtonElement>("#again")!;

async function startAsync(): Promise<void> {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) {
    status.textContent =
      "This browser has no WebGPU. Try a recent Chrome, Edge, Firefox or Safari, with hardware acceleration on.";
    return;
  }
  const isSlow = adapter.info.isFallbackAdapter;
  notice.hidden = !isSlow;
  notice.textContent = "There is no GPU here, so the particles are coarser and time runs slowly.";
  const spacing = Number(new URLSearchParams(location.search).get("spacing") ?? (isSlow ? 0.03 : 0.015));

  const engine = new WebGPUEngine(document.querySelector("canvas")!, { antialias: !isSlow });
  await engine.initAsync();
  addEventListener("resize", () => engine.resize());

  const loadAsync = async (): Promise<void> => {
    again.hidden = true;
    window.demo?.scene.dispose();
    window.demo = undefined;
    const yard = await createYardAsync(engine);
    const world = await dumpTruckAsync(yard, spacing);
    await Promise.all([world.whenReadyAsync(), yard.scene.whenReadyAsync()]);
    window.demo = { scene: yard.scene, world };
    again.hidden = false;
  };
  again.onclick = () => void loadAsync().catch(showError);
  await loadAsync();

  // Without a limit, a slow adapter falls seconds behind the camera.
  engine.maxFramesInFlight = 3;
  engine.runRenderLoop(() => {
    if (!window.demo) return;
    window.demo.scene.render();
    const { particleCount, grainCount, timeRatio } = window.demo.world.stats;
    const speed = timeRatio < 0.95 ? `, at ${Math.ceil(100 * timeRatio)}% speed` : "";
    status.textContent = `${particleCount.toLocaleString()} particles, ${grainCount.toLocaleString()} grains${speed}`;
  });
}

function showError(error: unknown): void {
  status.textContent = String(error);
  console.error(error);
}

startAsync().catch(showError);
