import { expect, test } from "vitest";
import * as criteria from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("two litres on a floor make one puddle of a real depth, which is dormant within 6 s", async () => {
  criteria.checkSpill(await run((kit) => kit.spill()));
});

test("a sensor counts all of a puddle", SLOW, async () => {
  const { counted, particles } = await run(async ({ stageAsync, addSpill, block }) => {
    const stage = await stageAsync();
    addSpill(stage);
    const sensor = stage.world.addSensor({ shape: block(80, 1, 80) });
    await stage.world.simulateAsync(3);
    return { counted: sensor.amount.count, particles: stage.world.stats.particleCount };
  });
  expect(particles).toBeGreaterThan(200);
  expect(counted).toBe(particles);
});

test("a drop is pinned on a slight slope, and runs down a steep one", SLOW, async () => {
  expect(await run("dropOnSlope", { slope: 0.01 })).toBeLessThan(0.005);
  expect(await run("dropOnSlope", { slope: 1 })).toBeGreaterThan(0.2);
});

test("a steady stream in a gutter runs at Manning's speed", SLOW, async () => {
  criteria.checkGutter(await run("gutterStream", { litresPerSecond: 1.5, length: 4, seconds: 7 }));
});

test("water runs down the side of a hollow, and gathers in it", SLOW, async () => {
  criteria.checkHollow(await run((kit) => kit.hollow()));
});
