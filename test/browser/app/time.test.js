import { expect, test } from "vitest";
import { expectWithin } from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test.each([
  { hertz: 25, isAsleep: false },
  { hertz: 10, isAsleep: false },
  { hertz: 10, isAsleep: true },
])("physics keeps real time beside little or sleeping material: %o", async (input) => {
  const { physics, material, awake } = await run(
    async ({ stageAsync, block, keepAwake, stopwatch, Substance }, input) => {
      const stage = await stageAsync({ grainsPerParticle: 0 });
      const { world } = stage;
      world.addVolume({ substance: Substance.Sand, shape: input.isAsleep ? block(50, 1, 50) : block(4, 2, 4) });
      if (input.isAsleep) await world.simulateAsync(1.5);
      else keepAwake(stage);
      const elapsed = stopwatch(stage);
      await stage.liveAsync(1, { frameTime: () => 1 / input.hertz });
      return { ...elapsed(), awake: world.stats.awakeCount };
    },
    input,
  );
  expect(awake === 0).toBe(input.isAsleep);
  expectWithin(physics, 1, 0.001);
  expectWithin(material, 1, 0.001);
});

test("long frames slow physics only if much material is what makes them long", SLOW, async () => {
  const [heavy, light] = await run(async ({ stageAsync, block, keepAwake, stopwatch, Substance }) => {
    const stage = await stageAsync({ grainsPerParticle: 0 });
    stage.world.addVolume({ substance: Substance.Sand, shape: block(36, 2, 36) });
    keepAwake(stage);
    const { queue } = stage.scene.getEngine()._device;
    const shares = [];
    // These stand for a GPU that takes 0.2 s over each of Silt's frames, and for one that takes no time.
    for (const milliseconds of [200, 0]) {
      let fences = 0;
      queue.onSubmittedWorkDone = async () => {
        if (fences++ % 2 && milliseconds) await new Promise((resolve) => setTimeout(resolve, milliseconds));
      };
      await stage.liveAsync(2.4, { frameTime: () => 0.08 });
      const elapsed = stopwatch(stage);
      await stage.liveAsync(0.24, { frameTime: () => 0.08 });
      shares.push(elapsed().physics / 0.24);
    }
    delete queue.onSubmittedWorkDone;
    return shares;
  });
  expectWithin(heavy, 1 / 28 / 0.08, 0.01);
  expectWithin(light, 1, 0.001);
});

test.each([
  { x: 500, time: 5 / 60 },
  { x: 0.3, time: 0 },
])("a mesh body that is being prepared holds physics up only if it is near material: %o", async ({ x, time }) => {
  const { physics, material } = await run(async ({ stageAsync, block, stopwatch, B, Substance }, x) => {
    const stage = await stageAsync({ grainsPerParticle: 0 });
    stage.world.addVolume({ substance: Substance.Sand, shape: block(4, 2, 4) });
    await stage.world.simulateAsync(0.05);
    const mesh = B.CreateSphere("rock", { diameter: 0.3, segments: 64 }, stage.scene);
    mesh.position.set(x, 0.2, 0);
    stage.withBody(mesh, "MESH", 0);
    const elapsed = stopwatch(stage);
    // No bake can finish while this loop holds the thread.
    for (let frame = 0; frame < 5; frame++) stage.frame();
    return elapsed();
  }, x);
  expect([physics, material]).toEqual([expect.closeTo(time, 4), expect.closeTo(time, 4)]);
});

test.each([
  ["at 10 frames a second", { hertz: 10 }, 1],
  ["when physics is stepped by hand", { mode: "manual" }, 1],
  ["when physics is stepped by hand in every other frame", { mode: "manual", every: 2 }, 1],
  ["in lockstep, with the GPU behind", { mode: "lockstep", delay: 12 }, 2 / 3],
  ["when physics never waits for a GPU that is behind", { mode: "hasty", delay: 12 }, 2 / 3],
  ["when physics never waits for frames that are too heavy", { mode: "hasty", hertz: 14, width: 18 }, 1 / 2],
])("a box floats, and physics gets all its time, %s", SLOW, async (_, input, materialShare) => {
  const { seconds, physics, material, draught, bob } = await run("floatInApp", input);
  expectWithin(physics / seconds, 1, 0.02);
  expectWithin(material / seconds, materialShare, 0.05);
  expectWithin(draught, 2.5, 0.5);
  expect(bob).toBeLessThan(0.5);
});

test.each(["manual", "lockstep", "hasty"])("paused and timeScale hold for physics that is %s", async (mode) => {
  const times = await run(async ({ stageAsync, block, stopwatch, stepAs, Substance }, mode) => {
    const stage = await stageAsync({ grainsPerParticle: 0 });
    stage.world.addVolume({ substance: Substance.Sand, shape: block(2, 2, 2) });
    stepAs(stage, mode);
    const times = [];
    for (const settings of [{ paused: true }, { paused: false, timeScale: 0.5 }]) {
      Object.assign(stage.world, settings);
      const elapsed = stopwatch(stage);
      await stage.liveAsync(0.2);
      times.push(...Object.values(elapsed()));
    }
    return times;
  }, mode);
  [0, 0, 0.1, 0.1].forEach((time, i) => expectWithin(times[i], time, 0.009));
});

test("physics that never waits goes on while a save is loaded", async () => {
  const { physics } = await run(async ({ stageAsync, block, stopwatch, Substance }) => {
    const stage = await stageAsync({ slowsPhysics: false, grainsPerParticle: 0 });
    stage.world.addVolume({ substance: Substance.Sand, shape: block(2, 2, 2) });
    const loading = stage.world.loadAsync(await stage.world.saveAsync());
    const elapsed = stopwatch(stage);
    for (let frame = 0; frame < 6; frame++) stage.frame();
    await loading;
    return elapsed();
  });
  expectWithin(physics, 0.1, 0.001);
});

test("a fixed time step that the app sets in a physics callback takes effect, and stays", async () => {
  const result = await run(async ({ stageAsync, block, stopwatch, havokAsync, vector, B, Substance }) => {
    const stage = await stageAsync({ physics: false });
    const { scene, world } = stage;
    scene.enablePhysics(vector(0, -9.81), new B.HavokPlugin(false, await havokAsync()));
    world.addVolume({ substance: Substance.Water, shape: block(2, 2, 2) });
    world.timeScale = 0.5;
    const engine = scene.getPhysicsEngine();
    const elapsed = stopwatch(stage);
    scene.onBeforePhysicsObservable.addOnce(() => engine.setTimeStep(0.01));
    await stage.liveAsync(4 / 60);
    const first = engine.getTimeStep();
    scene.onAfterPhysicsObservable.addOnce(() => engine.setTimeStep(0.02));
    await stage.liveAsync(2 / 60);
    const [second, times] = [engine.getTimeStep(), elapsed()];
    engine.setTimeStep(0);
    scene.onAfterPhysicsObservable.addOnce(() => engine.setTimeStep(0.03));
    await stage.liveAsync(2 / 60);
    return { steps: [first, second, engine.getTimeStep()], ...times };
  });
  const time = expect.closeTo(0.5 * (5 * 0.01 + 0.02), 4);
  expect(result).toEqual({ steps: [0.01, 0.02, 0.03], physics: time, material: time });
});
