import { expect, test } from "vitest";
import { checkCrater, checkFloat, checkPlank } from "../support/criteria.js";
import { usePage } from "../support/page.js";

const run = usePage();

test.each([
  { density: 0.1, delay: 4, depth: 6 },
  { density: 0.5, delay: 2, depth: 8 },
])("a box of density $density floats at its draught, with readback $delay frames late", async (input) => {
  checkFloat(await run((kit, input) => kit.floatingBox({ ...input, width: 15, seconds: 3 }), input));
});

test("a plank released on edge ends flat", async () => {
  checkPlank(await run((kit) => kit.plank({ delay: 3, width: 16, depth: 6, seconds: 2.5 })));
});

test("a ball dropped on sand makes a crater and lies still", async () => {
  checkCrater(await run((kit) => kit.ballOnSand({ delay: 4, width: 14, depth: 7, seconds: 1.8 })));
});

test("a body that the material never touches moves as it would without a world", async () => {
  const path = (withSand) =>
    run(async ({ stageAsync, block, Substance, B }, withSand) => {
      const stage = await stageAsync();
      const ball = stage.ball(4, [0, 20, 0], 1);
      ball.physicsBody.setAngularVelocity(new B.Vector3(0, 5, 0));
      if (withSand) stage.world.addVolume({ substance: Substance.Sand, shape: block(2, 1, 2, [6, 0, 0]) });

      const heights = [];
      await stage.liveAsync(0.8, { delay: 3, onFrame: () => heights.push(ball.position.y) });
      return heights;
    }, withSand);
  const [alone, beside] = [await path(false), await path(true)];
  expect(alone.at(-1)).toBeLessThan(0.1);
  expect(beside).toEqual(alone);
});
