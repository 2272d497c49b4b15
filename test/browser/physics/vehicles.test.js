import { expect, test } from "vitest";
import {
  checkBoat,
  checkDrivenCart,
  checkEnergy,
  checkLateFall,
  checkParkedCart,
  checkPiston,
  expectWithin,
} from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("a cart parked on sand comes to rest", async () => {
  checkParkedCart(await run("parkedCart", { delay: 3 }));
});

test("a sprung cart drives steadily over sand, and leaves ruts", SLOW, async () => {
  checkDrivenCart(await run("drivenCart", { delay: 4, isSprung: true }));
});

test("on a slope near the sand's own angle, a cart spins its wheels and digs in", SLOW, async () => {
  const { slip, sinkage } = await run("drivenCart", { delay: 3, slopeDegrees: 30, seconds: 2 });
  expect(slip).toBeGreaterThan(0.8);
  // On the level it sinks by a quarter of a spacing.
  expect(sinkage).toBeGreaterThan(0.5);
});

test("an arm digs as fast as its motor turns, and stalls if that is weak", SLOW, async () => {
  const strong = await run("diggingArm", { torque: 500, delay: 3 });
  expectWithin(strong.travel, strong.freeTravel, 0.01);
  expect(strong.heap).toBeGreaterThan(0.03);
  const weak = await run("diggingArm", { torque: 2, delay: 3 });
  expect(weak.travel).toBeLessThan(0.3 * weak.freeTravel);
  expect(weak.lastMovement).toBeLessThan(0.005);
});

test("a piston of seven times the mass of the water under it comes to rest on it", async () => {
  checkPiston(await run("piston", { ratio: 7, delay: 3, seconds: 1.5 }));
});

test("a boat floats dry under loose cargo of three times its mass, and heels when that shifts", SLOW, async () => {
  const result = await run("boat", { cargo: 9, delay: 3, shift: 0.03 });
  checkBoat(result);
  expect(result.heel).toBeGreaterThan(2);
});

test.each([
  { substance: "Sand", hertz: 60, delay: 8 },
  { substance: "Water", hertz: 144, delay: 10 },
])("a falling cube is not drawn too deep, and time keeps its pace: %o", async (input) => {
  checkLateFall(await run("fallingCube", input), await run("fallingCube", { ...input, delay: 1 }));
});

test.each([3, 5, 12])(
  "a random stack of crates ends with less energy than it began with: seed %d",
  SLOW,
  async (seed) => {
    checkEnergy(await run("randomStack", { seed }));
  },
);

test("a body that falls under a shelf of sand is not slowed by it", async () => {
  const fallAsync = (hasSand) =>
    run(async ({ stageAsync, crate, bed, Substance }, hasSand) => {
      const stage = await stageAsync({ spacing: 0.04, grainsPerParticle: 0 });
      crate(stage, [0.6, 0.04, 0.6], [0, 0.98, 0], 0);
      if (hasSand) stage.world.addVolume({ substance: Substance.Sand, shape: bed(0.4, 0.12, 0.4, [0, 1, 0]) });
      const cube = crate(stage, [0.1, 0.1, 0.1], [0, 0.88, 0], 1);
      await stage.liveAsync(0.3, { delay: 6 });
      return cube.position.y;
    }, hasSand);
  expect(await fallAsync(true)).toBe(await fallAsync(false));
});

test("a body that takes the place of a jointed one is free", async () => {
  const height = await run(async ({ stageAsync, crate, hinge, pit, Substance }) => {
    const stage = await stageAsync({ spacing: 0.04, grainsPerParticle: 0 });
    pit(stage, Substance.Sand, [0.4, 0.16, 0.4]);
    const [post, hanging] = [
      crate(stage, [0.05, 0.05, 0.05], [0, 0.5, 0], 0),
      crate(stage, [0.16, 0.1, 0.16], [0, 0.25, 0], 2),
    ];
    hinge(stage, post, hanging, [0, 0.5, 0]);
    await stage.liveAsync(0.1);
    hanging.dispose();
    const next = crate(stage, [0.16, 0.1, 0.16], [0, 0.25, 0], 2);
    await stage.liveAsync(0.8, { delay: 3 });
    return next.position.y - 0.05;
  });
  expectWithin(height, 0.155, 0.01);
});
