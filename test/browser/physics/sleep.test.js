import { expect, test } from "vitest";
import { expectWithin } from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("a sleeping heap answers each disturbance as one that never slept does", SLOW, async () => {
  const { slept, results } = await run((kit) => kit.disturbances());
  expect(slept).toBe(true);
  for (const [name, { asleep, awake }] of Object.entries(results)) {
    expect.soft([asleep.wasAsleep, awake.wasAsleep], name).toEqual([true, false]);
    expect.soft(awake.moved, name).toBeGreaterThan(0.1);
    expect.soft(Math.abs(asleep.moved / awake.moved - 1), name).toBeLessThan(0.15);
  }
});

test("stirring one end of a trough leaves the other asleep, and looking the same", SLOW, async () => {
  const { slept, awakeShare, near, far, farGrains, views } = await run((kit) => kit.stirredTrough());
  expect({ slept, far, farGrains }).toEqual({ slept: true, far: 0, farGrains: 0 });
  expect(near).toBeGreaterThan(0.3);
  expect(awakeShare).toBeLessThan(0.5);
  expect(views[0].every(([red, , blue]) => red > blue + 20)).toBe(true);
  expect(views[1]).toEqual(views[0]);
});

test("sleeping sand weighs on the collider under it, after a load too, and passes on what is added", SLOW, async () => {
  const { slept, added, asleep, toppedUp, loaded } = await run((kit) => kit.weighedBin());
  expect(slept).toBe(true);
  expect(added).toBeGreaterThan(70);
  expectWithin(asleep, 1, 0.03);
  expectWithin(toppedUp, 1, 0.03);
  expect(loaded).toBe(asleep);
});

test("a tray on a spring stays down under sleeping sand, and lifts it when it is pushed", SLOW, async () => {
  const { slept, drift, sag, hooke, lifted } = await run((kit) => kit.sleepingTray());
  expect(slept).toBe(true);
  expectWithin(sag, hooke, 0.1 * hooke);
  expect(drift).toBeLessThan(0.02);
  // The tray shares its momentum with the sand. They leave at 0.44 m/s, and the damped spring lets them rise 0.74d.
  expectWithin(lifted.sand, 0.74, 0.25);
  expectWithin(lifted.tray, lifted.sand, 0.1);
});

test("a still pool costs no pass over its particles, until a ball falls in", async () => {
  const result = await run(async ({ stageAsync, sleepAsync, countCallsAsync, block, D, Substance }) => {
    const stage = await stageAsync();
    stage.tank(9, 20, 9);
    stage.world.addVolume({ substance: Substance.Water, shape: block(9, 5, 9) });
    const slept = await sleepAsync(stage.world, 10);
    await stage.liveAsync(0.05);
    const { dispatches } = await countCallsAsync(() => stage.liveAsync(1 / 60));
    const { awakeCount } = stage.world.stats;
    const ball = stage.ball(4, [0, 10, 0], 3);
    await stage.liveAsync(0.7, { delay: 3 });
    return { slept, dispatches, awakeCount, awakeAfter: stage.world.stats.awakeCount, ball: ball.position.y / D };
  });
  expect(result).toMatchObject({ slept: true, dispatches: 1, awakeCount: 0, awakeAfter: 405 });
  expect(result.ball).toBeLessThan(3.5);
});

test(
  "what is slow but not at rest does not sleep: a gentle wave, creeping pitch, and a drift without gravity",
  SLOW,
  async () => {
    const awake = await run(async ({ stageAsync, sleepAsync, block, B, Substance }) => {
      const [wave, pitch, drift] = [await stageAsync(), await stageAsync(), await stageAsync({ ground: false })];
      wave.tank(40, 10, 3);
      wave.world.addVolume({ substance: Substance.Water, shape: block(40, 4, 3), velocity: new B.Vector3(0.08, 0, 0) });
      pitch.world.addVolume({ substance: Substance.Liquid({ viscosity: 5000 }), shape: block(5, 5, 5) });
      drift.world.gravity = B.Vector3.Zero();
      drift.world.addVolume({ substance: Substance.Sand, shape: block(2, 2, 2), velocity: new B.Vector3(1e-3, 0, 0) });
      const verdicts = [];
      for (const { world } of [wave, pitch, drift]) verdicts.push(!(await sleepAsync(world, 2.5)));
      return verdicts;
    });
    expect(awake).toEqual([true, true, true]);
  },
);

test("a save while sand is falling asleep changes nothing, and sleeping sand that is loaded without its floor falls", async () => {
  const { plain, loaded, awakeShare, fall } = await run(async ({ stageAsync, sleepAsync, block, Substance, mean }) => {
    const buildAsync = async (ground = true) => {
      const stage = await stageAsync({ ground, grainsPerParticle: 0 });
      stage.tank(60, 12, 4);
      return stage;
    };
    const [first, second, floorless] = [await buildAsync(), await buildAsync(), await buildAsync(false)];
    first.world.addVolume({ substance: Substance.Sand, shape: block(60, 3, 4) });
    await sleepAsync(first.world);
    await floorless.world.loadAsync(await first.world.saveAsync());
    await floorless.world.simulateAsync(0.2);

    first.world.addVolume({ substance: Substance.Sand, shape: block(4, 3, 3, [-25, 5, 0]) });
    await first.world.simulateAsync(0.3);
    const { awakeCount, particleCount } = first.world.stats;
    await second.world.loadAsync(await first.world.saveAsync());
    for (const { world } of [first, second]) await world.simulateAsync(1.5);
    return {
      plain: await first.particlesAsync(),
      loaded: await second.particlesAsync(),
      awakeShare: awakeCount / particleCount,
      fall: 1.5 - mean((await floorless.particlesAsync()).map(({ y }) => y)),
    };
  });
  expect(awakeShare).toBeLessThan(0.6);
  expect(loaded).toEqual(plain);
  // Free fall would be 9.8, but it rubs on the walls at first.
  expect(fall).toBeGreaterThan(8);
});

test("a raft on a still pool answers a gentle push as it does on one that is kept awake", SLOW, async () => {
  const [resting, awake] = await run(async ({ stageAsync, keepAwake, block, B, D, Substance }) => {
    const distances = [];
    for (const isKeptAwake of [false, true]) {
      const stage = await stageAsync();
      stage.tank(16, 10, 7);
      const raft = stage.box([5, 2, 4], [-3, 3, 0], 0.5);
      stage.world.addVolume({ substance: Substance.Water, shape: block(16, 3, 7) });
      if (isKeptAwake) keepAwake(stage);
      await stage.world.simulateAsync(5);
      const start = raft.position.x;
      // Havok's own brake undoes a push of 0.3 m/s².
      const impulse = new B.Vector3((0.5 * raft.physicsBody.getMassProperties().mass) / 60, 0, 0);
      await stage.liveAsync(1.5, { onFrame: () => raft.physicsBody.applyImpulse(impulse, raft.position) });
      distances.push((raft.position.x - start) / D);
    }
    return distances;
  });
  expect(awake).toBeGreaterThan(0.2);
  expectWithin(resting, awake, 0.3 * awake);
});

test("a mesh that lands on sleeping sand as a volume is added is not left full of it", async () => {
  const inside = await run(async ({ stageAsync, sleepAsync, block, Substance }) => {
    const stage = await stageAsync({ grainsPerParticle: 0 });
    stage.tank(12, 12, 12);
    stage.world.addVolume({ substance: Substance.Sand, shape: block(12, 3, 12) });
    await sleepAsync(stage.world);
    stage.world.addCollider(stage.box([4, 9, 4], [0, 0, 0]));
    stage.world.addVolume({ substance: Substance.Sand, shape: block(1, 1, 1, [40, 0, 0]) });
    await stage.world.simulateAsync(0.5);
    return (await stage.particlesAsync()).filter(({ x, y, z }) => Math.abs(x) < 2 && Math.abs(z) < 2 && y < 4.5).length;
  });
  expect(inside).toBe(0);
});
