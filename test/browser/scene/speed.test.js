// What speed rests on, and what is done for lack of it. Nothing here is timed.

import { expect, test } from "vitest";
import { usePage } from "../../support/page.js";

const run = usePage();

test("a live frame of a dam break with a box takes one submit, and at most 120 dispatches", async () => {
  const frames = await run(async ({ stageAsync, countCallsAsync, block, Substance }) => {
    const stage = await stageAsync({ quality: "medium" });
    stage.tank(40, 40, 4);
    stage.box([3, 3, 3], [10, 1.5, 0], 0.5);
    stage.world.addVolume({ substance: Substance.Water, shape: block(19, 14, 4, [-10, 0, 0]) });
    await stage.liveAsync(0.2);
    const frames = [];
    for (let frame = 0; frame < 12; frame++) frames.push(await countCallsAsync(() => stage.liveAsync(1 / 60)));
    return frames;
  });
  for (const { submits, dispatches } of frames) {
    expect(submits).toBe(1);
    expect(dispatches).toBeLessThanOrEqual(120);
  }
});

test("a frame budget draws fewer grains, then a lower quality, then slows time, and gives each back in turn", async () => {
  const { down, up, quality, stride } = await run(async ({ stageAsync, keepAwake, block, Substance }) => {
    const stage = await stageAsync({ quality: "medium", frameBudget: 25, capacity: 64 });
    const { world } = stage;
    keepAwake(stage);
    world.addVolume({ substance: Substance.Sand, shape: block(2, 2, 2) });
    // Frames cost what this clock says.
    let [clock, cost] = [0, 80];
    performance.now = () => clock;
    stage.scene.onAfterRenderObservable.add(() => (clock += cost));
    const watchAsync = async (seconds, frameTime) => {
      const seen = [];
      let last = world.stats.time;
      const onFrame = () => {
        const { drawnQuality, drawnGrainShare, time } = world.stats;
        const speed = (time - last) / frameTime;
        const state = `${drawnQuality} 1/${1 / drawnGrainShare} ×${speed.toFixed(2)}`;
        if (state !== seen.at(-1)) seen.push(state);
        last = time;
      };
      await stage.liveAsync(seconds, { frameTime: () => frameTime, onFrame });
      return seen;
    };
    const down = await watchAsync(2.6, 0.08);
    cost = 5;
    const up = await watchAsync(6.2, 1 / 60);
    delete performance.now;
    world.frameBudget = 0;
    return { down, up, quality: world.quality, stride: 1 / world.stats.drawnGrainShare };
  });
  expect(down).toEqual([
    "medium 1/1 ×1.00",
    "medium 1/2 ×1.00",
    "low 1/4 ×1.00",
    "low 1/8 ×1.00",
    "low 1/16 ×1.00",
    "low 1/16 ×0.75",
    "low 1/16 ×0.50",
  ]);
  expect(up.slice(0, 3)).toEqual(["low 1/16 ×0.50", "low 1/16 ×0.75", "low 1/16 ×1.00"]);
  expect({ quality, stride }).toEqual({ quality: "medium", stride: 1 });
});
