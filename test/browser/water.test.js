import { expect, test } from "vitest";
import { checkDamBreak, checkDeepWater, expectWithin } from "../support/criteria.js";
import { usePage } from "../support/page.js";

const run = usePage();

test("water 30 spacings deep keeps its volume and comes to rest", async () => {
  checkDeepWater(await run((kit) => kit.deepWater({ width: 6, seconds: 2.5 })));
});

test("a dam break's front follows Martin and Moyce", async () => {
  checkDamBreak(await run((kit) => kit.damBreak({ width: 12, breadth: 6 })));
});

test("a splash ends with less energy than it fell with, wherever in a substep it lands", async () => {
  const shares = await run(async ({ stageAsync, block, Substance, mean, D, G }) => {
    const shares = [];
    for (const height of [5, 6, 8, 9, 15]) {
      const stage = await stageAsync({ capacity: 64 });
      stage.world.addVolume({ substance: Substance.Water, shape: block(4, 3, 4, [0, height, 0]) });
      await stage.world.simulateAsync(Math.round(60 * Math.sqrt((2 * height * D) / G) + 7) / 60);
      const heads = (await stage.particlesAsync()).map(({ y, speed }) => y + speed ** 2 / (2 * G * D));
      shares.push(mean(heads) / (height + 1.5));
    }
    return shares;
  });
  expect(Math.max(...shares)).toBeLessThan(0.9);
});

test("a thick liquid spreads as Huppert's viscous current does", async () => {
  const viscosity = 40;
  const seconds = 1.5;
  const radius = await run(
    async ({ stageAsync, block, Substance, rms, D }, { viscosity, seconds }) => {
      const stage = await stageAsync();
      stage.world.addVolume({ substance: Substance.Liquid({ viscosity }), shape: block(10, 10, 10) });
      await stage.world.simulateAsync(seconds);
      return D * rms((await stage.particlesAsync()).map(({ x, z }) => Math.hypot(x, z)));
    },
    { viscosity, seconds },
  );
  // Huppert 1982: R = 0.894·(g·V³·t / 3ν)^⅛, and the profile (1 − r²/R²)^⅓ has an RMS radius of R·√(3/7).
  const edge = 0.894 * ((9.81 * 0.2 ** 9 * seconds) / ((3 * viscosity) / 1000)) ** (1 / 8);
  expectWithin(radius, edge * Math.sqrt(3 / 7), 0.1 * edge * Math.sqrt(3 / 7));
});

test("surface tension rounds a weightless slab, and without it nothing does", async () => {
  const thickness = (surfaceTension) =>
    run(async ({ stageAsync, block, Substance, B, rms }, surfaceTension) => {
      const stage = await stageAsync({ physics: false });
      stage.world.gravity = B.Vector3.Zero();
      stage.world.addVolume({ substance: Substance.Liquid({ surfaceTension }), shape: block(8, 4, 8, [0, -2, 0]) });
      await stage.world.simulateAsync(2);
      const particles = await stage.particlesAsync();
      return rms(particles.map(({ y }) => y)) / rms(particles.map(({ x }) => x));
    }, surfaceTension);
  expectWithin(await thickness(2), 1, 0.2);
  expect(await thickness(0)).toBeLessThan(0.6);
});

test("sand sinks in water and raises its level by its own volume, and a light granular material floats", async () => {
  const drop = (density) =>
    run(async ({ stageAsync, block, Substance, mean }, density) => {
      const stage = await stageAsync();
      stage.tank(12, 20, 12);
      stage.world.addVolume({ substance: Substance.Water, shape: block(12, 8, 12) });
      stage.world.addVolume({ substance: Substance.Granular({ density }), shape: block(4, 3, 4, [0, 9, 0]) });
      await stage.world.simulateAsync(1.2);
      const heights = (await stage.particlesAsync()).map(({ y }) => y);
      return { height: mean(heights.slice(1152)), level: 2 * mean(heights) };
    }, density);
  const sand = await drop(1500);
  expect(sand.height).toBeLessThan(sand.level - 3);
  expectWithin(sand.level, 1200 / 144, 0.15);
  expect((await drop(300)).height).toBeGreaterThan(7.5);
});
