import { expect, test } from "vitest";
import * as criteria from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("dye, solute and heat mix, and their totals are kept", async () => {
  criteria.checkConservation(await run("conservation", { seconds: 0.7 }));
});

test.each(["dye", "heat in sand"])("a blob of %s spreads as theory says", async (of) => {
  criteria.checkBlob(await run("blob", { of, width: 12, height: 3, seconds: 0.4 }));
});

test("water cools a bed at Gunn's rate", SLOW, async () => {
  criteria.checkBedHeating(await run("bedHeating", { grainSize: 0.008 }));
});

test("char burns, and salt dissolves, in their formulas' times, and the water holds what has dissolved", async () => {
  criteria.checkLifetime(await run("burning", { grainSize: 1e-4, temperature: 1000 }));
  const salt = await run("dissolving", { grainSize: 4e-5 });
  criteria.checkLifetime(salt);
  criteria.expectWithin(salt.found, 1, 0.001);
});

test("a hot collider warms sand at the rate of its film", async () => {
  const { warming, theory } = await run("hotPlate", {});
  criteria.expectWithin(warming, theory, 0.02 * theory);
});

test("lava is the stiffer the cooler it is", async () => {
  const [hot, warm, cool] = await run("lavaSlump", { temperatures: [1150, 1100, 1000] });
  expect(hot).toBeGreaterThan(1.5 * warm);
  expect(warm).toBeGreaterThan(1.5 * cool);
});

test("warm sand dries faster, boiling takes its latent heat, and a sensor tells of both", async () => {
  const [cool, warm, hot, empty] = await run(async ({ stageAsync, block, Substance }) => {
    const { world } = await stageAsync({ grainsPerParticle: 0 });
    world.dryingRate = 0.02;
    world.airTemperature = null;
    const sensors = [20, 60, 150, undefined].map((temperature, i) => {
      if (temperature)
        world.addVolume({
          substance: Substance.Sand,
          shape: block(3, 2, 3, [10 * i, 0, 0]),
          wetness: 0.3,
          temperature,
        });
      return world.addSensor({ shape: block(8, 8, 8, [10 * i, 0, 0]) });
    });
    await world.simulateAsync(0.5);
    return Promise.all(sensors.map((sensor) => sensor.readMeansAsync()));
  });
  expect(cool).toEqual({
    temperature: expect.closeTo(20),
    wetness: expect.closeTo(0.29, 4),
    dye: null,
    concentration: null,
  });
  // Water's vapour pressure is 19.9 kPa at 60 °C, and 2.34 at 20 °C.
  criteria.expectWithin((0.3 - warm.wetness) / 0.01, 19.9 / 2.34, 0.85);
  expect(hot).toMatchObject({
    temperature: expect.closeTo(100),
    wetness: expect.toSatisfy((wetness) => wetness < warm.wetness),
  });
  expect(empty).toEqual({ temperature: null, wetness: null, dye: null, concentration: null });
});

test("embers keep themselves hot and burn away, but not when cold or under water", async () => {
  const { lit, cold, quenched, stats } = await run(async ({ stageAsync, block, like, Substance }) => {
    const stage = await stageAsync({ grainsPerParticle: 0 });
    const { world } = stage;
    stage.tank(4, 12, 4);
    // They are dense enough to sink, and fine enough to go within the test.
    const substance = like(Substance.Embers, { grainSize: 5e-5, density: 1000 });
    world.addVolume({ substance, shape: block(2, 1, 2) });
    world.addVolume({ substance: Substance.Water, shape: block(4, 4, 4), temperature: 20 });
    world.addVolume({ substance, shape: block(2, 1, 2, [10, 0, 0]), temperature: 200 });
    world.addVolume({ substance, shape: block(2, 2, 2, [20, 0, 0]) });
    await world.simulateAsync(0.2);
    const early = (await stage.particlesAsync()).at(-1);
    await world.simulateAsync(1.3);
    const particles = await stage.particlesAsync();
    return {
      lit: { early, left: particles.filter(({ x }) => x > 15).length },
      cold: particles.at(-1),
      quenched: particles[0],
      stats: world.stats,
    };
  });
  expect(lit.early.temperature).toBeGreaterThan(950);
  expect([lit.left, stats.lostCount]).toEqual([0, 0]);
  expect(cold.remaining).toBeGreaterThan(0.99);
  expect(quenched.temperature).toBeLessThan(100);
  expect(quenched.remaining).toBeGreaterThan(0.9);
});

test("a heap of the preset's embers stays as hot as a charcoal fire", async () => {
  const temperatures = await run(async ({ stageAsync, block, like, Substance }) => {
    const { world } = await stageAsync({ grainsPerParticle: 0 });
    // With so little heat capacity, they find their balance at once.
    world.addVolume({ substance: like(Substance.Embers, { heatCapacity: 30 }), shape: block(3, 1, 3) });
    await world.simulateAsync(1);
    return [...(await world.readParticlesAsync()).temperatures];
  });
  for (const temperature of temperatures) criteria.expectWithin(temperature, 1000, 100);
});

test("salt stops dissolving when the water is saturated, and no dye passes a thin wall", async () => {
  const { salty, apart } = await run(async ({ stageAsync, block, like, max, D, Substance }) => {
    const stage = await stageAsync({ grainsPerParticle: 0 });
    const { world } = stage;
    const water = like(Substance.Water, { diffusivity: 2 * D ** 2 });
    stage.tank(8.1, 10, 4);
    world.addCollider(stage.box([0.1, 10, 6], [0, 5, 0]));
    world.addVolume({
      substance: like(Substance.Salt, { grainSize: 2e-5 }),
      shape: block(4, 3, 4, [-2.05, 0, 0]),
      poreLiquid: water,
      dye: "#ff0000",
    });
    world.addVolume({ substance: water, shape: block(4, 3, 4, [2.05, 0, 0]) });
    await world.simulateAsync(0.4);
    const particles = await stage.particlesAsync();
    const most = (name, side) => max(particles.filter(({ x }) => side * x > 0).map((particle) => particle[name]));
    return { salty: most("concentration", -1), apart: [most("dye", 1), most("concentration", 1)] };
  });
  expect(salty).toBeGreaterThan(310);
  expect(salty).toBeLessThan(317.5);
  expect(apart).toEqual([0, 0]);
});

test("the air cools what is bare or blown through, and not what is buried", async () => {
  const [still, blown] = await run(async ({ stageAsync, block, D, Substance }) => {
    const results = [];
    for (const speed of [0, 0.2]) {
      const stage = await stageAsync({ grainsPerParticle: 0 });
      stage.tank(5, 10, 5);
      stage.world.addVolume({ substance: Substance.Sand, shape: block(5, 6, 5), temperature: 520 });
      stage.world.addPorousFloor({ node: stage.node([0, 0, 0]), width: 5 * D, depth: 5 * D, speed });
      await stage.world.simulateAsync(0.4);
      const layers = [0, 3, 5].map((y) => stage.world.addSensor({ shape: block(5, 1, 5, [0, y, 0]) }).readMeansAsync());
      results.push((await Promise.all(layers)).map(({ temperature }) => 520 - temperature));
    }
    return results;
  });
  // In J/(m²·K), for one layer.
  const layer = 1500 * 800 * 0.02;
  const radiated = (0.4 * (0.9 * 5.67e-8 * (793 ** 4 - 293 ** 4) + 5.7 * 500)) / layer;
  const carried = (0.4 * 1206 * 0.2 * 500) / layer;
  criteria.expectWithin(still[2], radiated, 0.3 * radiated);
  criteria.expectWithin(blown[0], carried, 0.1 * carried);
  expect(Math.max(still[0], still[1], blown[1])).toBeLessThan(0.05 * radiated);
});
