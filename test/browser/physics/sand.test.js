import { expect, test } from "vitest";
import { checkCollapse, checkGrains, checkPile, expectWithin } from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("a poured pile stands at its angle of repose, and stays", async () => {
  checkPile(await run((kit) => kit.pile({ reposeDegrees: 34, count: 1500, restSeconds: 1 })), 34);
});

test.each([
  { aspect: 1, radius: 8 },
  { aspect: 3, radius: 5 },
])("a column of aspect $aspect runs out as Lube's law says", SLOW, async (input) => {
  checkCollapse(await run((kit, input) => kit.collapse(input), input));
});

test("after a collapse the grains are even, outside colliders, and still", SLOW, async () => {
  checkGrains(await run((kit) => kit.grainsAfterCollapse({ size: 12 })));
});

test("a column stands if its cohesion bears its weight, and falls if not", async () => {
  const heightLeft = (cohesion) =>
    run(async ({ stageAsync, block, Substance, mean }, cohesion) => {
      const stage = await stageAsync();
      stage.world.addVolume({ substance: Substance.Granular({ cohesion }), shape: block(5, 10, 5) });
      await stage.world.simulateAsync(0.8);
      return mean((await stage.particlesAsync()).map(({ y }) => y)) / 5;
    }, cohesion);
  // The column presses on its foot with 2,940 Pa.
  expect(await heightLeft(2000)).toBeGreaterThan(0.95);
  expect(await heightLeft(20)).toBeLessThan(0.5);
});

test("grains fall from a lone particle to the floor, and fly with one that is thrown", async () => {
  const { flying, resting } = await run(async ({ stageAsync, block, Substance, B, max, mean }) => {
    const stage = await stageAsync({ quality: "medium" });
    stage.world.addVolume({
      substance: Substance.Sand,
      shape: block(1, 1, 1, [0, 20, 0]),
      velocity: new B.Vector3(1, 0, 0),
    });
    await stage.world.simulateAsync(0.2);
    const grains = await stage.grainsAsync();
    const flying = [mean(grains.map(({ x }) => x)), mean(grains.map(({ y }) => y))];
    await stage.world.simulateAsync(1);
    return { flying, resting: max((await stage.grainsAsync()).map(({ y }) => y)) };
  });
  expectWithin(flying[0], 0.2 / 0.02, 0.5);
  expectWithin(flying[1], 20.5 - (9.81 * 0.2 ** 2) / 2 / 0.02, 0.7);
  expect(resting).toBeLessThan(0.5);
});

test("wind drags a lone particle by the quadratic law, and a block's front shields its back", async () => {
  const { lone, blockSpeed } = await run(async ({ stageAsync, block, Substance, B, mean }) => {
    const stage = await stageAsync({ physics: false });
    stage.world.gravity = B.Vector3.Zero();
    stage.world.airVelocity = new B.Vector3(10, 0, 0);
    stage.world.addVolume({ substance: Substance.Sand, shape: block(1, 1, 1, [0, 50, 0]) });
    stage.world.addVolume({ substance: Substance.Sand, shape: block(5, 5, 5) });
    await stage.world.simulateAsync(0.2);
    const [first, ...rest] = await stage.particlesAsync();
    return { lone: first.vx, blockSpeed: mean(rest.map(({ vx }) => vx)) };
  });
  // dw/dt = −k·w² for the slip w of a cube of side 2 cm.
  const k = (0.5 * 1.2 * 1.05) / (1500 * 0.02);
  const expected = 10 - 10 / (1 + k * 10 * 0.2);
  expectWithin(lone, expected, 0.02 * expected);
  // One layer in five meets the wind.
  expectWithin(blockSpeed, expected / 5, 0.25 * (expected / 5));
});

test("a pile does not creep under a steady wind or push that is too weak to move it", async () => {
  const creeps = await run(async ({ stageAsync, block, B, Substance, mean, movements }) => {
    const creeps = [];
    for (const blow of [
      (world) => (world.airVelocity.x = 5),
      (world) => world.addForceField({ shape: block(40, 9, 40, [0, 1, 0]), push: new B.Vector3(1, 0, 0) }),
    ]) {
      const stage = await stageAsync({ grainsPerParticle: 0, capacity: 256 });
      blow(stage.world);
      stage.world.addVolume({ substance: Substance.Sand, shape: block(7, 5, 7) });
      await stage.world.simulateAsync(1.5);
      const before = await stage.particlesAsync();
      await stage.world.simulateAsync(1);
      creeps.push(mean(movements(before, await stage.particlesAsync())));
    }
    return creeps;
  });
  expect(Math.max(...creeps)).toBeLessThan(0.01);
});
