import { expect, test } from "vitest";
import * as criteria from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("with no flow, a pile stands at the angle that it has without gas", SLOW, async () => {
  const input = { reposeDegrees: 34, count: 700, restSeconds: 0.3 };
  criteria.checkPileInAir(await run("pile", { ...input, hasAir: true }), await run("pile", input));
});

test("the pressure under a bed follows Ergun's law, and levels off at its weight", SLOW, async () => {
  criteria.checkPressures(await run("pressureDrop", { speeds: [0.3, 0.6, 0.9, 1.4], seconds: 0.6 }));
});

test.each([
  ["in a vessel that is carried along", { velocity: [0.5, 0, 0.3] }],
  ["in a vessel that is raised", { velocity: [0, 0.5, 0] }],
  ["sunk half a spacing into its collider", { sunk: 0.5 }],
  ["on a mirrored node", { scaling: [-1, 1, 1] }],
  ["on a flattened node", { scaling: [1, 0, 1] }],
  ["far from a jet that is shut", { farSpeed: 0 }],
])("a floor %s still follows Ergun's law", SLOW, async (_, placement) => {
  criteria.expectWithin(await run("placedFloor", placement), 1, 0.1);
});

test("of two beds that are too far apart the first is blown, with one warning", SLOW, async () => {
  const { share, warnings } = await run(async ({ B, placedFloor }) => {
    const { Warn } = B.Logger;
    const warnings = [];
    B.Logger.Warn = (message) => warnings.push(message);
    return { share: await placedFloor({ farSpeed: 1 }).finally(() => (B.Logger.Warn = Warn)), warnings };
  });
  criteria.expectWithin(share, 1, 0.1);
  expect(warnings).toEqual([expect.stringContaining("Raise capacity")]);
});

test("a bed lifts at the law's speed, and a cohesive one later", SLOW, async () => {
  const loose = await run("liftOff", { from: 0.75, step: 0.05 });
  criteria.checkLiftOff(loose, await run("liftOff", { from: loose.speed / loose.theory, step: 0.15, cohesion: 500 }));
});

test("a heavy ball sinks and a buried light one rises, but only with the air on", SLOW, async () => {
  criteria.checkBalls(await run("ballsInBed", { width: 14, breadth: 7, height: 10, diameter: 4.5, off: 0.3, on: 0.7 }));
});

test("a jet's bubble grows, detaches and bursts, and a faster jet's is larger", SLOW, async () => {
  const bed = { width: 16, height: 16 };
  criteria.checkBubbles(await run("jetBubble", { ...bed, speed: 1.5 }), await run("jetBubble", { ...bed, speed: 2.5 }));
});

test("under water a jet's bubbles drive a plume that lifts sand", async () => {
  const tank = { width: 10, breadth: 4, depth: 10, seconds: 0.7 };
  criteria.checkPlume(await run("plume", { ...tank, speed: 3 }), await run("plume", { ...tank, speed: 0 }));
});

test("dust settles, and follows eddies, as the formulas say", async () => {
  criteria.checkDustFall(await run("dustFall", { moteSize: 1e-4, turbulence: 0.3, eddyTime: 0.1 }));
});

test("an impact raises dust, which settles; sand that is wet or at rest raises none", async () => {
  const [raised, settled] = await run("dustFromDrop", { height: 15, waits: [0.4, 2.5], options: { moteSize: 6e-5 } });
  expect(raised).toBeGreaterThan(20);
  expect(settled).toBe(0);
  expect(await run("dustFromDrop", { height: 15, wetness: 0.3 })).toEqual([0]);
  expect(await run("dustFromDrop", { height: 0 })).toEqual([0]);
});

test("dust goes on falling when all the material has gone", async () => {
  expect((await run("dustAfterDrain", { seconds: 0.2 })).fall).toBeGreaterThan(0.2);
});

test("a gale drives dry sand along the ground, and a breeze does not", async () => {
  const bed = { length: 16, breadth: 6, seconds: 0.7 };
  const { flux, theory } = await run("sandDrift", { ...bed, wind: 18 });
  criteria.expectWithin(Math.log2(flux / theory), 0, 1);
  expect(Math.abs((await run("sandDrift", { ...bed, wind: 4 })).flux)).toBeLessThan(0.01 * theory);
  expect(Math.abs((await run("sandDrift", { ...bed, wind: 18, wetness: 0.3 })).flux)).toBeLessThan(0.1 * theory);
});
