import { expect, test } from "vitest";
import { usePage } from "../support/page.js";
import { mean } from "../support/statistics.js";

const run = usePage();

test("after a lost device, the modules are back with what they held", async () => {
  const { before, after, later } = await run(async ({ busyStageAsync, createCanvas, B }) => {
    const engine = new B.Engine(createCanvas());
    const stage = await busyStageAsync({ engine });
    const { world } = stage;
    // This saves compiling the materials.
    world.debugView = "speed";
    stage.fill();
    await world.simulateAsync(0.25);
    world.snapshotInterval = 100;
    await world.whenReadyAsync();
    const before = await stage.stateAsync();
    world.context.simulation.buffers.device.destroy();
    await new Promise((resolve) => world.onDeviceRestoredObservable.addOnce(resolve));
    const after = await stage.stateAsync();
    await world.simulateAsync(0.05);
    const later = await stage.stateAsync();
    engine.getRenderingCanvas().remove();
    engine.dispose();
    return { before, after, later };
  });
  expect([after.particles, after.motes]).toEqual([before.particles, before.motes]);
  const heatOfSand = ({ particles }) => mean(particles.slice(84).map(({ temperature }) => temperature));
  expect(heatOfSand(later)).toBeLessThan(heatOfSand(before));
  expect(later.pressure).toBeGreaterThan(0);
});
