// What an app can learn of the material, and the forces that it can put on it.

import { expect, test } from "vitest";
import { expectWithin } from "../../support/criteria.js";
import { usePage } from "../../support/page.js";

const run = usePage();

test("sensors of every shape agree exactly with the particles, by substance, wherever they have moved to", async () => {
  const rows = await run(async ({ stageAsync, block, at, D, B, Substance }) => {
    const stage = await stageAsync({ grainsPerParticle: 0 });
    const { world } = stage;
    world.addVolume({ substance: Substance.Sand, shape: block(5, 8, 8, [-3, 0, 0]) });
    world.addVolume({ substance: Substance.Water, shape: block(5, 8, 8, [3, 0, 0]) });
    const node = stage.node([0, 0, 0]);
    const mesh = Object.assign(B.CreateBox("box", { size: 6 * D }), { parent: node });
    const center = at(0, 0, 0);
    const cases = [
      [
        { type: "box", center, size: at(8, 4, 6), node },
        ({ x, y, z }) => Math.abs(x) < 4 && Math.abs(y) < 2 && Math.abs(z) < 3,
      ],
      [{ type: "sphere", center, radius: 4 * D, node }, (point) => point.length() < 4],
      [
        { type: "cylinder", center, radius: 4 * D, height: 3 * D, node },
        ({ x, y, z }) => Math.hypot(x, z) < 4 && Math.abs(y) < 1.5,
      ],
      [{ type: "mesh", mesh }, (point) => point.asArray().every((value) => Math.abs(value) < 3)],
    ].map(([shape, holds]) => ({ sensor: world.addSensor({ shape }), holds }));
    await world.simulateAsync(0.1);
    // No frame is stepped after this.
    Object.assign(node, {
      position: at(1, 3, 0.5),
      rotation: new B.Vector3(0.3, 0.5, 0.2),
      scaling: new B.Vector3(1.3, 1, -0.8),
    });
    const toShape = node.computeWorldMatrix(true).clone().invert();
    const particles = await stage.particlesAsync();

    const rows = [];
    for (const { sensor, holds } of cases) {
      const inside = particles.filter(({ x, y, z }) =>
        holds(B.Vector3.TransformCoordinates(at(x, y, z), toShape).scale(1 / D)),
      );
      const sand = inside.filter(({ id }) => id < 320).length;
      const [all, water] = [await sensor.readAsync(), await sensor.readAsync(Substance.Water)];
      rows.push({ all, water, sand, count: inside.length });
    }
    return rows;
  });
  for (const { all, water, sand, count } of rows) {
    expect(Math.min(sand, count - sand)).toBeGreaterThan(10);
    expect([all.count, water.count]).toEqual([count, count - sand]);
    expect(all.mass).toBeCloseTo(0.012 * sand + 0.008 * (count - sand), 10);
    expect(all.volume).toBeCloseTo(8e-6 * count, 12);
  }
});

test("a measured pour is counted by its emitter, by a sensor that it passes, and by the drain, however late the reports", async () => {
  const result = await run(async ({ stageAsync, block, D, Substance }) => {
    const stage = await stageAsync({ physics: false });
    const { world } = stage;
    const emitter = world.addEmitter({
      substance: Substance.Water,
      node: stage.node([0, 20, 0]),
      radius: 2 * D,
      speed: 1,
      maxVolume: 0.001,
    });
    const drain = world.addDrain({ shape: block(20, 6, 20, [0, -6, 0]) });
    const gate = world.addSensor({ shape: block(20, 8, 20, [0, 6, 0]), level: { mass: 0.2 } });
    const deaf = world.addSensor({ shape: gate.shape, substance: Substance.Sand });
    // More accounts than there are counters for at first.
    for (let i = 0; i < 20; i++) world.addDrain({ shape: block(1, 1, 1, [90, i, 0]) });
    const told = { entered: 0, left: 0, levels: [], empty: 0, deaf: 0 };
    gate.onEnterObservable.add(({ count }) => (told.entered += count));
    gate.onLeaveObservable.add(({ count }) => (told.left += count));
    gate.onLevelObservable.add((isReached) => told.levels.push(isReached));
    deaf.onEnterObservable.add(() => told.deaf++);
    emitter.onEmptyObservable.add(() => told.empty++);
    await stage.liveAsync(0.7, { delay: 3 });
    const amounts = [emitter.amount, drain.amount, await emitter.readAsync(), await drain.readAsync()];
    const { lostCount } = world.stats;
    world.reset();
    return { told, amounts, lostCount, afterReset: [emitter.amount.count, (await drain.readAsync()).count] };
  });
  expect(result.told).toEqual({ entered: 125, left: 125, levels: [true, false], empty: 1, deaf: 0 });
  for (const amount of result.amounts)
    expect(amount).toEqual({ count: 125, mass: expect.closeTo(1), volume: expect.closeTo(0.001, 9) });
  expect([result.lostCount, ...result.afterReset]).toEqual([0, 0, 0]);
});

test("an emitter that was blocked still gives its whole volume, and its flow is the same at any frame rate", async () => {
  const { blocked, freed, flows } = await run(async ({ stageAsync, block, D, Substance }) => {
    const stage = await stageAsync({ physics: false });
    const { world } = stage;
    const plug = world.addCollider(stage.box([8, 8, 8], [0, 0, 0]));
    const emitter = world.addEmitter({
      substance: Substance.Water,
      node: stage.node([0, 0, 0]),
      radius: 2 * D,
      speed: 1,
      maxVolume: 4e-4,
    });
    await stage.liveAsync(0.2, { delay: 2 });
    const blocked = (await emitter.readAsync()).count;
    plug.dispose();
    await stage.liveAsync(0.3, { delay: 2 });
    const freed = (await world.readParticlesAsync()).count;

    emitter.maxVolume = Infinity;
    world.addDrain({ shape: block(20, 6, 20, [0, -12, 0]) });
    const flows = [];
    for (const rate of [30, 60, 144]) {
      world.reset();
      await stage.liveAsync(1, { frameTime: () => 1 / rate });
      flows.push((await emitter.readAsync()).volume / (Math.PI * (2 * D) ** 2));
    }
    return { blocked, freed, flows };
  });
  expect([blocked, freed]).toEqual([0, 50]);
  for (const flow of flows) expectWithin(flow, 1, 0.03);
});

test("an observer can ask for one small dose after another", async () => {
  const counts = await run(async ({ stageAsync, D, Substance }) => {
    const stage = await stageAsync({ physics: false });
    const emitter = stage.world.addEmitter({
      substance: Substance.Water,
      node: stage.node([0, 0, 0]),
      radius: 2 * D,
      speed: 1,
      maxVolume: D ** 3,
    });
    const counts = [];
    emitter.onEmptyObservable.add(() => counts.push(emitter.amount.count) < 4 && (emitter.maxVolume += D ** 3));
    await stage.world.simulateAsync(0.3);
    return counts;
  });
  expect(counts).toEqual([1, 2, 3, 4]);
});

test("rays and heights find the surface of the material, or of one substance", async () => {
  const result = await run(async ({ stageAsync, block, at, D, B, Substance }) => {
    const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
    const { world } = stage;
    const empty = await world.heightAtAsync(0, 0);
    world.addVolume({ substance: Substance.Sand, shape: block(12, 4, 12) });
    world.addVolume({ substance: Substance.Water, shape: block(8, 4, 8, [0, 4, 0]) });
    const cast = async (from, direction, length) => {
      const hit = await world.raycastAsync(new B.Ray(at(...from), new B.Vector3(...direction), length));
      return (
        hit && {
          point: hit.point.scale(1 / D).asArray(),
          normal: hit.normal.asArray(),
          distance: hit.distance / D,
          isSand: hit.substance === Substance.Sand,
        }
      );
    };
    return {
      empty,
      // More than fit in one batch.
      heights: await Promise.all(
        Array.from({ length: 300 }, (_, i) => world.heightAtAsync((i / 75 - 2) * D, ((i % 7) / 2 - 1.5) * D)),
      ),
      bed: await world.heightAtAsync(0, 0, Substance.Sand),
      misses: [
        await world.heightAtAsync(9 * D, 0),
        await world.heightAtAsync(0, 0, Substance.Liquid({ density: 900 })),
        await cast([-20, 2, 0], [1, 0, 0], 10 * D),
        await cast([-20, 2, 0], [-1, 0, 0]),
      ],
      side: await cast([-20, 2, 0], [5, 0, 0]),
      slant: await cast([-10, 18, 0], [1, -1, 0]),
      within: await cast([0, 2, 0], [1, 0, 0]),
    };
  });
  const near = (values, tolerance) =>
    values.map((value) => expect.toSatisfy((given) => Math.abs(given - value) < tolerance));
  expect([result.empty, ...result.misses]).toEqual([null, null, null, null, null]);
  for (const height of result.heights) expectWithin(height / 0.02, 8, 0.2);
  expectWithin(result.bed / 0.02, 4, 0.2);
  expect(result.side).toMatchObject({ point: near([-6, 2, 0], 0.2), normal: near([-1, 0, 0], 0.15), isSand: true });
  expect(result.slant).toMatchObject({ point: near([0, 8, 0], 0.2), normal: near([0, 1, 0], 0.15), isSand: false });
  expect(result.within.distance).toBe(0);
});

test("force fields push, pull, swirl and blow as their formulas say, inside their shapes alone", async () => {
  const result = await run(async ({ stageAsync, block, at, D, B, Substance }) => {
    const stage = await stageAsync({ physics: false });
    const { world } = stage;
    world.gravity = B.Vector3.Zero();
    const node = stage.node([0, 0.5, 0]);
    const field = world.addForceField({ shape: { type: "sphere", center: at(0, 0, 0), radius: 20 * D, node } });
    const velocitiesAsync = async (effects) => {
      Object.assign(field, { wind: at(0, 0, 0), push: at(0, 0, 0), pull: 0, vortex: 0, enabled: true }, effects);
      world.reset();
      for (const x of [10, 30]) world.addVolume({ substance: Substance.Water, shape: block(1, 1, 1, [x, 0, 0]) });
      await world.simulateAsync(0.05);
      return (await stage.particlesAsync()).map(({ vx, vy, vz }) => [vx, vy, vz]);
    };
    const pull = await velocitiesAsync({ pull: 4 });
    const vortex = await velocitiesAsync({ vortex: 2 });
    const wind = await velocitiesAsync({ wind: new B.Vector3(0, 10, 0) });
    const off = await velocitiesAsync({ pull: 4, enabled: false });
    node.rotation.z = Math.PI / 2;
    return { pull, vortex, wind, off, push: await velocitiesAsync({ push: new B.Vector3(6, 0, 0) }) };
  });
  const drag = (0.5 * 1.2 * 1.05 * 10 ** 2) / (1000 * 0.02);
  const inside = {
    pull: [-0.2, 0, 0],
    vortex: [0, 0, -0.4 * (1 - Math.exp(-4 * 0.05))],
    wind: [0, 0.05 * drag, 0],
    off: [0, 0, 0],
    push: [0, 0.3, 0],
  };
  for (const [name, velocity] of Object.entries(inside)) {
    expect(result[name], name).toEqual([
      velocity.map((value) => expect.closeTo(value, 2)),
      [0, 0, 0].map((value) => expect.closeTo(value, 6)),
    ]);
  }
});
