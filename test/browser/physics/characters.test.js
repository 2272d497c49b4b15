import { expect, test } from "vitest";
import { expectWithin } from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test.each([
  ["dropped on", 0.5],
  ["buried in", 0.05],
])("a character that is %s sand stands on it, and weighs on it", SLOW, async (_, start) => {
  const { height, jitter, isSupported, weight, rayHeight } = await run("standingCharacter", { delay: 3, start });
  expectWithin(height, 0, 0.06);
  expect(jitter).toBeLessThan(0.005);
  expect(isSupported).toBe(true);
  expectWithin(weight, 1, 0.1);
  // Physics rays still pass through the sand.
  expect(rayHeight).toBeLessThan(0.01);
});

test("a character walks over a pile, and leaves a track", SLOW, async () => {
  const { top, crest, end, track } = await run("characterOnPile", { delay: 3 });
  expectWithin(crest, top, 0.06);
  expect(end).toBeGreaterThan(1.4);
  expect(track).toBeGreaterThan(0.02);
});

test("a character wades more slowly the deeper the water is, and a current pushes it", SLOW, async () => {
  const shallow = await run("wadingCharacter", { depth: 0.16, speed: 1.2 });
  const deep = await run("wadingCharacter", { depth: 0.64, speed: 1.2 });
  // It is 1.2 m tall, and its sole is 0.05 m over the floor. What it displaces raises the pool by 2 and 24 mm.
  expectWithin(shallow.immersion, 0.112 / 1.2, 0.04);
  expectWithin(deep.immersion, 0.614 / 1.2, 0.04);
  expect(shallow.travel).toBeLessThan(1.2);
  expect(deep.travel).toBeLessThan(0.8 * shallow.travel);
  expect((await run("wadingCharacter", { depth: 0.64, current: 2 })).travel).toBeGreaterThan(0.08);
});

test("addCharacter refuses bad input, and a character leaves nothing behind", async () => {
  const { errors, added, left, mass } = await run(async ({ stageAsync, walker, errorOf }) => {
    const stage = await stageAsync();
    const { world, scene } = stage;
    const { controller } = walker(stage, [0, 0.05]);
    const count = () => [scene.getPhysicsEngine().getBodies().length, Object.keys(controller).length];
    const before = count();
    const errors = [
      await errorOf(() => world.addCharacter({})),
      await errorOf(() => world.addCharacter(controller, { mass: -1 })),
    ];
    controller.characterMass = 55;
    const character = world.addCharacter(controller);
    errors.push(await errorOf(() => world.addCharacter(controller)));
    const added = count()[0] - before[0];
    character.dispose();
    const left = count().map((number, i) => number - before[i]);
    world.addCharacter(controller);
    controller.dispose();
    left.push(count()[0] - before[0] + 1);
    return { errors, added, left, mass: character.mass };
  });
  expect(errors.map(({ code, message }) => [code, message.split(" ")[0]])).toEqual([
    ["invalid-option", "controller"],
    ["invalid-option", "mass"],
    ["invalid-option", "controller"],
  ]);
  expect([added, left, mass]).toEqual([1, [0, 0, 0], 55]);
});

test("heightAt agrees with heightAtAsync for each substance, however far apart they lie", async () => {
  const { pairs, misses } = await run(async ({ stageAsync, block, Substance, D }) => {
    const { world } = await stageAsync({ grainsPerParticle: 0 });
    const misses = [world.heightAt(0, 0)];
    world.addVolume({ substance: Substance.Sand, shape: block(10, 8, 10) });
    world.addVolume({ substance: Substance.WetSand, shape: block(8, 4, 8, [-200, 0, 150]) });
    await world.simulateAsync(0.6);
    const pairs = [];
    for (const [x, z, substance] of [
      [0, 0],
      [4, -3],
      [-5.5, 2, Substance.Sand],
      [-200, 150, Substance.WetSand],
    ]) {
      const place = [x * D, z * D, substance];
      pairs.push([world.heightAt(...place) / D, (await world.heightAtAsync(...place)) / D]);
    }
    misses.push(world.heightAt(1, 1), world.heightAt(0, 0, Substance.WetSand), world.heightAt(0, 0, Substance.Oil));
    world.reset();
    return { pairs, misses: [...misses, world.heightAt(0, 0)] };
  });
  for (const [coarse, exact] of pairs) {
    expect(exact).toBeGreaterThan(1);
    expectWithin(coarse, exact, 1);
  }
  expect(misses).toEqual([null, null, null, null, null]);
});
