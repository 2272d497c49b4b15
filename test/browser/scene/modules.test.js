// What the optional modules have in common: loading, saving and drawing.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SLOW, usePage } from "../../support/page.js";
import { max, mean } from "../../support/statistics.js";

const run = usePage();

test("a world pays for a vent or for dust only while it has one", async () => {
  const [before, during, after] = await run(async ({ stageAsync, block, countCallsAsync, keepAwake, D, Substance }) => {
    const stage = await stageAsync();
    const { world } = stage;
    keepAwake(stage);
    world.addVolume({ substance: Substance.Sand, shape: block(4, 1, 4) });
    const costAsync = async () => {
      await world.simulateAsync(0.1);
      const { dispatches } = await countCallsAsync(() => world.simulateAsync(1 / 60));
      return { dispatches, memory: world.stats.memory, meshes: stage.scene.meshes.length };
    };
    const costs = [await costAsync()];
    const components = [world.addAirJet({ node: stage.node([0, 0, 0]), radius: D, speed: 0 }), world.addDust()];
    costs.push(await costAsync());
    for (const component of components) component.dispose();
    return [...costs, await costAsync()];
  });
  expect(during.dispatches).toBeGreaterThan(before.dispatches);
  expect(during.memory.drawing).toBeGreaterThan(before.memory.drawing);
  expect(after).toEqual(before);
});

test("a world that is disposed while its modules load leaves no buffer behind", async () => {
  const left = await run(async ({ busyStageAsync, engineAsync, trackBuffers }) => {
    const { live, stop } = trackBuffers((await engineAsync())._device);
    try {
      (await busyStageAsync()).world.dispose();
      // A second world's modules arrive after those of the first.
      const { world } = await busyStageAsync();
      await world.whenReadyAsync();
      world.dispose();
      return [...live].map(({ label }) => label);
    } finally {
      stop();
    }
  });
  expect(left).toEqual([]);
});

test("nor does one that already has particles when it is disposed", async () => {
  const left = await run(async ({ stageAsync, engineAsync, trackBuffers, block, Substance }) => {
    const { live, stop } = trackBuffers((await engineAsync())._device);
    try {
      for (const isWaitedFor of [false, true]) {
        const { world } = await stageAsync({ capacity: 64 });
        world.addVolume({ substance: Substance.Sand, shape: block(2, 2, 2) });
        await world.simulateAsync(1 / 60);
        world.airTemperature = 50;
        if (isWaitedFor) await world.whenReadyAsync();
        world.dispose();
      }
      return [...live].map(({ label }) => label);
    } finally {
      stop();
    }
  });
  expect(left).toEqual([]);
});

test("a module that is still compiling when the device is lost is there after the recovery", SLOW, async () => {
  const temperatures = await run(async ({ stageAsync, createCanvas, block, B, Substance }) => {
    const engine = new B.Engine(createCanvas());
    const { world } = await stageAsync({ engine, physics: false, capacity: 64 });
    const sand = { substance: Substance.Sand, shape: block(2, 1, 1) };
    world.addVolume(sand);
    await world.simulateAsync(1 / 60);

    // The old device's pipelines arrive just as the new one starts on its own.
    const lost = world.context.simulation.buffers.device;
    const { createComputePipelineAsync } = GPUDevice.prototype;
    let hasMoved, hasStarted;
    const moved = new Promise((resolve) => (hasMoved = resolve));
    const started = new Promise((resolve) => (hasStarted = resolve));
    GPUDevice.prototype.createComputePipelineAsync = async function (descriptor) {
      if (this !== lost) hasMoved();
      const pipeline = await createComputePipelineAsync.call(this, descriptor);
      hasStarted();
      return moved.then(() => pipeline);
    };
    try {
      world.airTemperature = 50;
      await started;
      const restored = new Promise((resolve) => world.onDeviceRestoredObservable.addOnce(resolve));
      lost.destroy();
      await restored;
      world.addVolume(sand);
      await world.simulateAsync(0.1);
      return [...(await world.readParticlesAsync()).temperatures];
    } finally {
      Object.assign(GPUDevice.prototype, { createComputePipelineAsync });
      engine.getRenderingCanvas().remove();
      engine.dispose();
    }
  });
  expect(temperatures).toEqual([0, 1].map(() => expect.toSatisfy((temperature) => temperature > 20)));
});

test("a save, a load and a reading of pressure in the middle change nothing", async () => {
  const [plain, ...others] = await run(async ({ busyStageAsync }) => {
    const stages = [await busyStageAsync(), await busyStageAsync(), await busyStageAsync()];
    for (const stage of stages.slice(0, 2)) {
      stage.fill();
      await stage.world.simulateAsync(0.3);
    }
    await stages[1].floor.readPressureAsync();
    const file = await stages[1].world.saveAsync();
    for (const { world } of stages.slice(1)) await world.loadAsync(file);
    await stages[2].floor.readPressureAsync();
    const states = [];
    for (const stage of stages) {
      await stage.world.simulateAsync(0.15);
      states.push(await stage.stateAsync());
    }
    return states;
  });
  expect(
    Math.min(plain.motes.length, plain.pressure, max(plain.particles.map(({ concentration }) => concentration))),
  ).toBeGreaterThan(0);
  for (const other of others) expect(other).toEqual(plain);
});

test("a file in format 3 loads whole, and brings its scalars to a world that had none", async () => {
  const { busy, bare } = await run(
    async ({ busyStageAsync, stageAsync }, bytes) => {
      const [busy, bare] = [await busyStageAsync(), await stageAsync()];
      for (const { world } of [busy, bare]) await world.loadAsync(Uint8Array.from(bytes));
      return { busy: await busy.stateAsync(), bare: await bare.particlesAsync() };
    },
    [...readFileSync(new URL("../../fixtures/tanks.v3.silt", import.meta.url))],
  );
  const meanOf = (name, from, to) => mean(busy.particles.slice(from, to).map((particle) => particle[name]));
  expect(bare).toEqual(busy.particles);
  expect(busy.particles).toHaveLength(164);
  expect(meanOf("dye", 0, 80)).toBeCloseTo(1, 5);
  expect(meanOf("temperature", 84, 164)).toBeCloseTo(700, -1.5);
  // The water holds all the salt that has gone.
  expect(80 * meanOf("concentration", 0, 80)).toBeCloseTo(4 * 1200 * (1 - meanOf("remaining", 80, 84)), 1);
  expect(Math.min(meanOf("concentration", 0, 80), busy.motes.length, busy.pressure)).toBeGreaterThan(0.1);
});

test("vents, dust and scalars come back from JSON the same", async () => {
  const stored = JSON.parse(readFileSync(new URL("../../fixtures/air-and-heat.v1.json", import.meta.url)));
  const { again, means } = await run(async ({ stageAsync, block }, stored) => {
    const stage = await stageAsync({ physics: false });
    stage.node([0, 6, 0]).id = "tap";
    stage.box([4, 4, 4], [30, 0, 0]).id = "stove";
    const components = stored.map((json) => stage.world.addFromJSON(JSON.stringify(json)));
    const means = await stage.world.addSensor({ shape: block(99, 99, 99) }).readMeansAsync();
    return { again: JSON.parse(JSON.stringify(components)), means };
  }, stored);
  expect(again).toMatchObject(stored);
  expect(means).toEqual({ temperature: expect.closeTo(60), wetness: null, dye: 1, concentration: 35 });
});

test("particles keep their own scalars as others die and are born, and those from before get their substance's", async () => {
  const { early, late } = await run(async ({ stageAsync, block, D, Substance }) => {
    const stage = await stageAsync({ capacity: 40, ground: false });
    const { world } = stage;
    world.airTemperature = null;
    world.addDrain({ shape: block(20, 10, 20, [0, -20, 0]) });
    const tap = world.addEmitter({
      substance: Substance.Water,
      node: stage.node([0, 0, 0]),
      radius: 0.6 * D,
      speed: 3,
    });
    await world.simulateAsync(0.1);
    Object.assign(tap, { temperature: 80, dye: "#ff0000" });
    const early = await stage.particlesAsync();
    await world.simulateAsync(0.3);
    Object.assign(tap, { temperature: 5, dye: null });
    await world.simulateAsync(0.3);
    return { early, late: await stage.particlesAsync() };
  });
  expect(new Set(early.map(({ temperature, dye }) => [temperature, dye].join()))).toEqual(new Set(["20,0"]));
  expect(late.at(-1).id).toBeGreaterThan(80);
  expect(max(late.map(({ temperature, dye }) => Math.abs(temperature - 5) + dye))).toBeLessThan(0.01);
});

test.each(["WebGPU", "WebGL"])("glow, dye within clear water, and dust are drawn in %s", async (kind) => {
  const seen = await run(async ({ stageAsync, engineAsync, webGLEngine, block, Substance }, kind) => {
    const engine = kind === "WebGL" ? webGLEngine() : await engineAsync();
    const stage = await stageAsync({ engine, ground: false, grainsPerParticle: 16 });
    const { world, scene } = stage;
    const { Sand, Embers, Lava, Water } = Substance;
    stage.look([0, 3, -34], [0, 3, 0]);
    scene.clearColor.set(0.5, 0.5, 0.5, 1);
    const pairs = [Embers, Lava].map((substance, row) => [-12, -6].map((x) => ({ substance, x, y: 7 * row - 3 })));
    for (const { substance, x, y } of pairs.flat())
      world.addVolume({ substance, shape: block(4, 4, 4, [x, y, 0]), temperature: x < -10 ? 1150 : 20 });
    world.addVolume({ substance: Water, shape: block(3, 3, 3, [3, 2, 0]), dye: "#ff1010" });
    world.addVolume({ substance: Water, shape: block(9, 9, 9, [3, -1, 0]) });
    let picture = await stage.pictureAsync();
    const [embers, lava] = pairs.map((pair) => pair.map(({ x, y }) => picture(x, y + 2, 0)));
    const water = [picture(3, 3.5, 0), picture(6.5, 0, 0)];

    world.reset();
    stage.box([60, 2, 60], [0, -3, 0], 0).isVisible = false;
    world.addVolume({ substance: Sand, shape: block(4, 3, 4), velocity: { x: 0, y: -3, z: 0 } });
    const dust = world.addDust({ intensity: 50, turbulence: 0.02 });
    await world.simulateAsync(0.4);
    picture = await stage.pictureAsync();
    const dusty = picture(0, 1.5, 0);
    dust.dispose();
    return { embers, lava, water, dust: [dusty, (await stage.pictureAsync())(0, 1.5, 0)] };
  }, kind);
  for (const [name, [marked, plain]] of Object.entries(seen)) {
    expect
      .soft(marked[0] - marked[2], `${name}: ${marked} against ${plain}`)
      .toBeGreaterThan(Math.max(plain[0] - plain[2], 0) + 15);
  }
});
