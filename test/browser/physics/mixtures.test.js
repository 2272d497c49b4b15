import { expect, test } from "vitest";
import * as criteria from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("sand and water that run through each other keep their masses, and their momentum together", async () => {
  criteria.checkExchange(await run((kit) => kit.phasesColliding({ size: 5 })));
});

test("sand settles at the terminal speed of its real grains", SLOW, async () => {
  criteria.checkSettling(await run((kit) => kit.settling({ grainSize: 0.00085, form: "lumps" })));
});

test("water seeps through a bed as Ergun's law says", SLOW, async () => {
  criteria.checkSeepage(await run((kit) => kit.seepage({ grainSize: 0.001, width: 4, bed: 4, seconds: 0.8 })));
});

test("a bed under still water stays at rest", SLOW, async () => {
  criteria.checkSubmergedBed(await run((kit) => kit.submergedBed({ width: 4, settle: 1, seconds: 0.5 })));
});

test("poured sand raises the level by its solid volume", SLOW, async () => {
  criteria.checkDisplacement(await run((kit) => kit.displacement({ width: 5 })));
});

test("a dam break carries off more of a light bed than of a heavy one", SLOW, async () => {
  const breakOver = (bed) =>
    run((kit, bed) => kit.erodingDamBreak({ bed, spacing: 0.04, breadth: 3, length: 1.6, seconds: 0.5 }), bed);
  criteria.checkErosion(await breakOver("sand"), await breakOver("PVC"));
});

test("a damp column stands, and falls when it is dry or flooded", SLOW, async () => {
  const results = {};
  for (const state of ["damp", "dry", "flooded"])
    results[state] = await run((kit, state) => kit.column({ state, width: 4 }), state);
  criteria.checkColumns(results);
});

test("wetness is set at spawn and read back, and a sleeping tower falls when it has dried", async () => {
  const result = await run(async ({ stageAsync, sleepAsync, block, D, Substance, mean }) => {
    const stage = await stageAsync({ grainsPerParticle: 0, capacity: 256 });
    const { world } = stage;
    world.addVolume({ substance: Substance.WetSand, shape: block(3, 8, 3) });
    world.addVolume({ substance: Substance.Sand, shape: block(1, 1, 1, [30, 0, 0]), wetness: 0.75 });
    const node = stage.node([-30, 1, 0]);
    world.addEmitter({ substance: Substance.Sand, node, radius: D / 2, speed: 0.1, wetness: 0.5, maxVolume: D ** 3 });
    const lookAsync = async () => {
      const particles = await stage.particlesAsync();
      return {
        wetness: [0, 72, 73].map((i) => particles[i].wetness),
        height: 2 * mean(particles.slice(0, 72).map(({ y }) => y)),
      };
    };
    const slept = await sleepAsync(world);
    const made = await lookAsync();
    world.dryingRate = 0.2;
    await world.simulateAsync(1);
    const drying = await lookAsync();
    await world.simulateAsync(1.2);
    return { slept, made, drying, dry: await lookAsync() };
  });
  const near = (...values) => values.map((value) => expect.closeTo(value, 4));
  expect(result).toMatchObject({
    slept: true,
    made: { wetness: near(0.3, 0.75, 0.5) },
    drying: { wetness: near(0.1, 0.55, 0.3), height: expect.closeTo(8, 0) },
    dry: { wetness: near(0, 0.31, 0.06) },
  });
  expect(result.dry.height).toBeLessThan(3);
});

test("water drains out of coarse sand and leaves it damp, and does not wet sand behind a thin wall", async () => {
  const { soaked, drained, left, shielded } = await run(
    async ({ stageAsync, block, at, B, D, Substance, mean, min, max }) => {
      const stage = await stageAsync({ grainsPerParticle: 0, capacity: 256 });
      const { world } = stage;
      stage.tank(8, 12, 4);
      const wall = B.CreatePlane("wall", { size: 30 * D }, stage.scene);
      world.addCollider(Object.assign(wall, { position: at(0, 0, 0), rotation: new B.Vector3(0, Math.PI / 2, 0) }));
      const substance = Substance.Granular({ grainSize: 0.004 });
      world.addVolume({ substance, shape: block(4, 4, 4, [2, 0, 0]) });
      world.addVolume({ substance, shape: block(4, 4, 4, [-2, 0, 0]), poreLiquid: Substance.Water });
      const wetnessAsync = async () => (await stage.particlesAsync()).map(({ wetness }) => wetness);
      await world.simulateAsync(0.2);
      const before = await wetnessAsync();
      // The tank is tipped, and its lower side taken off.
      world.gravity = new B.Vector3(0, -9.81, -2);
      stage.scene.meshes.filter(({ position }) => position.z < -2 * D).forEach((mesh) => mesh.dispose());
      world.addDrain({ shape: block(40, 3, 20, [0, 0, -19]) });
      await world.simulateAsync(2);
      const after = (await stage.particlesAsync()).filter(({ id }) => id >= 64);
      return {
        soaked: mean(before.slice(64, 128)),
        shielded: max(before.slice(0, 64)),
        drained: min(after.filter(({ id }) => id < 128).map(({ wetness }) => wetness)),
        left: after.filter(({ id }) => id >= 128).length / (before.length - 128),
      };
    },
  );
  expect(shielded).toBe(0);
  expect(soaked).toBeGreaterThan(0.8);
  expect(left).toBeLessThan(0.5);
  expect(drained).toBeCloseTo(0.3, 5);
});

test("a save and a load change nothing while sand soaks and dries", async () => {
  const [plain, loaded] = await run(async ({ stageAsync, block, Substance }) => {
    const stages = [await stageAsync({ capacity: 256 }), await stageAsync({ capacity: 256 })];
    const [first, second] = stages.map(({ world }) => Object.assign(world, { dryingRate: 0.1 }));
    first.addVolume({ substance: Substance.Sand, shape: block(5, 3, 5), wetness: 0.2 });
    first.addVolume({ substance: Substance.Water, shape: block(3, 4, 3, [0, 3, 0]) });
    await first.simulateAsync(0.2);
    await second.loadAsync(await first.saveAsync());
    for (const world of [first, second]) await world.simulateAsync(0.2);
    return Promise.all(stages.map((stage) => stage.particlesAsync()));
  });
  expect(Math.max(...plain.map(({ wetness }) => wetness))).toBeGreaterThan(0.3);
  expect(loaded).toEqual(plain);
});

test("snow floats, and the lightest and heaviest of substances stay in their tank together", async () => {
  const results = await run(async ({ stageAsync, block, Substance, mean, max }) => {
    const { Granular, Liquid, Snow, Water } = Substance;
    const results = [];
    for (const [liquid, grains] of [
      [Water, Snow],
      [Liquid({ density: 25_000 }), Granular({ density: 10 })],
      [Liquid({ density: 10, viscosity: 0 }), Granular({ density: 25_000, grainSize: 1 })],
    ]) {
      const stage = await stageAsync({ grainsPerParticle: 0, capacity: 256 });
      stage.tank(5, 30, 5);
      stage.world.addVolume({ substance: liquid, shape: block(5, 5, 5) });
      stage.world.addVolume({ substance: grains, shape: block(3, 2, 3, [0, 6, 0]) });
      await stage.world.simulateAsync(0.7);
      const heights = (await stage.particlesAsync()).map(({ y }) => y);
      results.push({ count: heights.length, isInTank: max(heights) < 12, floats: mean(heights.slice(125)) > 4 });
    }
    return results;
  });
  expect(results).toEqual([true, true, false].map((floats) => ({ count: 143, isInTank: true, floats })));
});

test("wet sand is drawn darker, even as it dries in its sleep, and a current raises silt from it", async () => {
  const result = await run(async ({ stageAsync, drawnAsync, block, B, Substance, sum }) => {
    const stage = await stageAsync({ quality: "medium", grainsPerParticle: 8, capacity: 512 });
    const { world } = stage;
    const walls = stage.tank(10, 12, 4);
    for (const mesh of [...walls, stage.ground]) mesh.isVisible = false;
    world.addVolume({ substance: Substance.Sand, shape: block(10, 2, 4), wetness: 0.3 });
    stage.look([0, 25, -1], [0, 0, 0]);
    const brightnessAsync = async () => {
      const pixel = await stage.pictureAsync();
      return sum([-3, -1, 1, 3].flatMap((x) => pixel(x, 2, 0)));
    };
    await world.simulateAsync(1.2);
    const wet = await brightnessAsync();
    world.dryingRate = 0.07;
    await world.simulateAsync(3);
    const [drying, { awakeCount }] = [await brightnessAsync(), world.stats];
    world.addVolume({ substance: Substance.Sand, shape: block(10, 2, 4), poreLiquid: Substance.Water });
    world.addVolume({ substance: Substance.Water, shape: block(10, 5, 4, [0, 2, 0]) });
    await world.whenReadyAsync();
    const siltAsync = async () =>
      new Uint32Array((await drawnAsync(stage, "silt whitewater")).records).filter((word, i) => i % 4 === 3 && word & 1)
        .length;
    await world.simulateAsync(0.3);
    const still = await siltAsync();
    world.addForceField({ shape: block(5, 4, 4, [0, 1, 0]), push: new B.Vector3(25, 0, 0) });
    await world.simulateAsync(0.4);
    return { wet, drying, awakeCount, still, stirred: await siltAsync() };
  });
  expect(result.awakeCount).toBe(0);
  expect(result.drying).toBeGreaterThan(1.1 * result.wet);
  expect(result.stirred).toBeGreaterThan(50 + 10 * result.still);
});
