import { Substance } from "babylonjs-silt";
import { engineAsync } from "../page/engine.js";
import { block, stageAsync } from "../page/stage.js";
import { mean } from "../support/statistics.js";
import { timeBaselineAsync } from "./baseline.js";
import { profileAsync } from "./profiler.js";

const SLICES = 4;

/** 8,192 particles released from one half of a square tank. */
async function tankAsync({ substance, grainsPerParticle, withBox }) {
  const stage = await stageAsync({ capacity: 8192, grainsPerParticle });
  stage.tank(32, 40, 32);
  stage.world.addVolume({ substance: Substance[substance], shape: block(16, 16, 32, [-8, 0, 0]) });
  if (withBox) stage.box([8, 8, 8], [8, 4, 0], 0.5);
  await stage.world.whenReadyAsync();
  return stage;
}

/** Times a scene as a whole, and then again kernel by kernel. Costs are in baseline passes per simulated second. */
export async function benchmark({ seconds = 1, ...scene }) {
  const device = (await engineAsync({ timestamps: true }))._device;
  // A driver may put off compiling a kernel until it is first used.
  const warmUp = await tankAsync(scene);
  await warmUp.world.simulateAsync(1 / 60);
  warmUp.scene.dispose();

  let stage = await tankAsync(scene);
  const slices = [];
  for (let slice = 0; slice < SLICES; slice++) {
    const start = performance.now();
    await stage.world.simulateAsync(seconds / SLICES);
    const milliseconds = performance.now() - start;
    const baseline = await timeBaselineAsync(device, await stage.particlesAsync());
    slices.push({ milliseconds, baseline, ...stage.world.stats });
  }
  stage.scene.dispose();

  const totals = {};
  if (device.features.has("timestamp-query")) {
    stage = await tankAsync(scene);
    for (let frame = 0; frame < 60 * seconds; frame++) {
      await profileAsync(device, totals, () => stage.world.simulateAsync(1 / 60));
    }
    stage.scene.dispose();
  }

  const baseline = mean(slices.map((slice) => slice.baseline));
  const { memory, particleCount, grainCount } = slices.at(-1);
  const { vendor, architecture } = device.adapterInfo;
  return {
    adapter: `${vendor} ${architecture}`,
    baseline,
    cost: (SLICES * mean(slices.map((slice) => slice.milliseconds))) / seconds / baseline,
    substeps: mean(slices.map((slice) => slice.substeps)),
    compression: mean(slices.map((slice) => slice.compression)),
    bytesPerParticle: (memory.particles + memory.colliders) / particleCount,
    bytesPerGrain: grainCount && memory.grains / grainCount,
    kernels: Object.entries(totals).map(([name, { milliseconds, dispatches }]) => ({
      name,
      perFrame: dispatches / (60 * seconds),
      perPass: milliseconds / dispatches / baseline,
      cost: milliseconds / seconds / baseline,
    })),
  };
}
