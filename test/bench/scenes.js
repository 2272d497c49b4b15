import { CreateGround, Vector3 } from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { engineAsync } from "../page/engine.js";
import { block, stageAsync } from "../page/stage.js";
import { mean, quantile } from "../support/statistics.js";
import { timeBaselineAsync } from "./baseline.js";
import { profileAsync } from "./profiler.js";

const SLICES = 4;

/** 8,192 particles released from one half of a square tank. */
export async function tankAsync({ substance, grainsPerParticle, withBox, extraColliders = 0 }) {
  // Sand has all its grains, and water no whitewater.
  const stage = await stageAsync({
    capacity: 8192,
    grainsPerParticle,
    quality: substance === "Sand" ? "medium" : "low",
  });
  stage.tank(32, 40, 32);
  stage.world.addVolume({ substance: Substance[substance], shape: block(16, 16, 32, [-8, 0, 0]) });
  if (withBox) stage.box([8, 8, 8], [8, 4, 0], 0.5);
  for (let i = 0; i < extraColliders; i++) {
    const [along, level] = [(i >> 2) % 16, i >> 6];
    const [x, z] = [2 * along - 15, i & 1 ? 20 : -20];
    stage.box([1.5, 1.5, 1.5], i & 2 ? [x, 0.75 + 3 * level, z] : [z, 0.75 + 3 * level, x], level === 0 ? 1 : 0);
  }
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

/** Times the baking of a wavy sheet, as a median of five, and marks each in the page's trace. */
export async function benchmarkBake({ triangles }) {
  const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
  // A mesh goes to the GPU only when there is material near it.
  stage.world.gravity = Vector3.Zero();
  stage.world.addVolume({ substance: Substance.Water, shape: block(1, 1, 1, [0, 1, 0]) });
  await stage.world.simulateAsync(1 / 60);
  const trials = [];
  for (let trial = 0; trial < 5; trial++) {
    const mesh = CreateGround("sheet", { subdivisions: Math.round(Math.sqrt(triangles / 2)) }, stage.scene);
    const positions = Float32Array.from(mesh.getVerticesData("position"));
    for (let i = 0; i < positions.length; i += 3)
      positions[i + 1] = 0.02 * Math.sin(20 * positions[i] * positions[i + 2]);
    mesh.setVerticesData("position", positions);
    await stage.world.simulateAsync(1 / 600);

    const { startTime } = performance.mark("start");
    stage.world.addCollider(mesh);
    await stage.world.simulateAsync(1 / 600);
    trials.push(performance.mark("end").startTime - startTime);
    // Making the next mesh must not share a task with this bake.
    await new Promise((resolve) => setTimeout(resolve));
    mesh.dispose();
  }
  stage.scene.dispose();
  return { triangles, milliseconds: quantile(trials, 0.5) };
}
