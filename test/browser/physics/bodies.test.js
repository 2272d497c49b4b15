import { expect, test } from "vitest";
import { checkCrater, checkFloat, checkPlank, checkTiming, expectWithin } from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test.each([
  { density: 0.1, delay: 4, depth: 6 },
  { density: 0.5, delay: 2, depth: 8 },
])("a box of density $density floats at its draught, with readback $delay frames late", SLOW, async (input) => {
  checkFloat(await run((kit, input) => kit.floatingBox({ ...input, width: 15, seconds: 3 }), input));
});

test("a plank released on edge ends flat", SLOW, async () => {
  checkPlank(await run((kit) => kit.plank({ delay: 3, width: 16, depth: 6, seconds: 2.5 })));
});

test("a ball dropped on sand makes a crater and lies still", SLOW, async () => {
  checkCrater(await run((kit) => kit.ballOnSand({ delay: 4, width: 14, depth: 7, seconds: 2.6 })));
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

test.each([
  { substance: "Sand", delay: 4 },
  { substance: "Water", delay: 3 },
  { substance: "Sand", delay: 2, byMesh: false },
])("a bucket stands still under 50 times its mass, and feels the load's weight: %o", SLOW, async (input) => {
  const { held, shift, jitter, forceOverWeight } = await run(
    (kit, input) => kit.bucket({ ...input, seconds: 1.5 }),
    input,
  );
  expect(held).toBe(512);
  expect(shift).toBeLessThan(0.1);
  expect(jitter).toBeLessThan(0.01);
  if (input.byMesh !== false) expectWithin(forceOverWeight, 1, 0.03);
});

test("a collider with no body feels the weight on it too", async () => {
  const force = await run(async ({ stageAsync, block, Substance }) => {
    const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
    const collider = stage.world.addCollider(stage.box([30, 1, 30], [0, -0.5, 0]));
    stage.world.addVolume({ substance: Substance.Sand, shape: block(10, 3, 10) });
    await stage.world.simulateAsync(1);
    return collider.force.asArray();
  });
  const weight = 300 * 1500 * 0.02 ** 3 * 9.81;
  force.forEach((component, axis) => expectWithin(component, axis === 1 ? -weight : 0, 0.03 * weight));
});

test.each([
  { substance: "Water", density: 1, delay: 3 },
  { substance: "Sand", density: 0.3, delay: 4 },
])("a body that hits a blob keeps the total momentum: %o", async (input) => {
  const { linear, angular, bodySpeed } = await run((kit, input) => kit.collision(input), input);
  expect(bodySpeed).toBeLessThan(0.6);
  expectWithin(linear, 1, 0.01);
  expectWithin(angular, 1, 0.03);
});

test("a water wheel turns", async () => {
  const { spin, drift } = await run((kit) => kit.waterWheel({ delay: 3 }));
  // The water arrives at 2.5 m/s, 0.14 m from the axle.
  expect(spin).toBeGreaterThan(5);
  expect(spin).toBeLessThan(2.5 / 0.14);
  expect(drift).toBeLessThan(0.05);
});

test("a balance tips to its heavier pan, as far as statics says", SLOW, async () => {
  const { tilt, statics } = await run((kit) => kit.balance({ left: 3, right: 6, delay: 4 }));
  expectWithin(tilt, statics, 0.1 * statics);
});

test("a loaded tray sinks on its spring, as far as Hooke says", async () => {
  const { sag, hooke, jitter } = await run((kit) => kit.sprungTray({ delay: 3 }));
  expectWithin(sag, hooke, 0.1 * hooke);
  expect(jitter).toBeLessThan(0.05);
});

test("a light hinged plank comes to rest on sand", SLOW, async () => {
  const { tip, jitter } = await run((kit) => kit.hingedPlank({ substance: "Sand", delay: 3, seconds: 1.5 }));
  // It is two spacings thick, on a bed six deep.
  expectWithin(tip, 6.5, 0.6);
  expect(jitter).toBeLessThan(0.05);
});

test("uneven frames give the same results as even ones", SLOW, async () => {
  const at = (timing) => run((kit, input) => kit.atTiming(input), { timing });
  checkTiming(await at("uneven frames"), await at("60 Hz"));
});

test.each([
  { substance: "Sand", density: 0.5 },
  { substance: "Sand", density: 0.05 },
  { substance: "Water", density: 0.05 },
])("a thin, light plate is not thrown back as high as it fell from: %o", SLOW, async (input) => {
  const rebound = await run(async ({ stageAsync, block, D, Substance, max }, { substance, density }) => {
    const stage = await stageAsync({ grainsPerParticle: 0 });
    stage.tank(8, 30, 8);
    const plate = stage.box([4, 1, 4], [0, 8, 0], density);
    stage.world.addVolume({ substance: Substance[substance], shape: block(8, 3, 8) });
    const heights = [];
    await stage.liveAsync(1, { onFrame: () => heights.push(plate.position.y / D) });
    return max(heights.slice(10));
  }, input);
  expect(rebound).toBeLessThan(8);
});
