import { expect, test } from "vitest";
import { expectWithin } from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("a lake at 1 mm is refused with a count and a spacing, before anything is allocated", async () => {
  const { error, before, after } = await run(async ({ stageAsync, errorOf, B, Substance }) => {
    const { world } = await stageAsync({ spacing: 0.001 });
    const before = world.stats.memory;
    const shape = { type: "cylinder", center: B.Vector3.Zero(), radius: 500, height: 10 };
    return {
      error: await errorOf(() => world.addVolume({ substance: Substance.Water, shape })),
      before,
      after: world.stats.memory,
    };
  });
  expect(error).toMatchObject({
    code: "capacity-exceeded",
    message: expect.stringMatching(/takes 785\d{13} particles.*a spacing of 9\.9\./),
  });
  expect(after).toEqual(before);
});

test("a scene in centimetres floats a box as one in metres does, and weighs its water in kilograms", async () => {
  const results = await run(async ({ stageAsync, B, Substance }) => {
    const results = [];
    // Without unitsPerMeter, masses must be given as if the unit were a metre.
    for (const [unit, options, kilogram] of [
      [1, {}, 1],
      [100, { unitsPerMeter: 100 }, 1],
      [100, {}, 1e6],
    ]) {
      const d = 0.02 * unit;
      const { scene, world } = await stageAsync({ ground: false, spacing: d, ...options });
      scene.getPhysicsEngine().setGravity(new B.Vector3(0, -9.81 * unit, 0));
      const box = ([width, height, depth], position, mass) => {
        const mesh = B.CreateBox("box", { width: width * d, height: height * d, depth: depth * d }, scene);
        mesh.position = B.Vector3.FromArray(position).scale(d);
        return new B.PhysicsAggregate(mesh, B.PhysicsShapeType.BOX, { mass }).transformNode;
      };
      box([20, 2, 20], [0, -1, 0], 0);
      for (const side of [-6.5, 6.5]) [box([2, 20, 15], [side, 10, 0], 0), box([15, 20, 2], [0, 10, side], 0)];
      const shape = { type: "box", center: new B.Vector3(0, 2 * d, 0), size: new B.Vector3(11, 4, 11).scale(d) };
      world.addVolume({ substance: Substance.Water, shape });
      const float = box([6, 2, 6], [0, 5.2, 0], 0.288 * kilogram);
      const { mass } = await world.addSensor({ shape }).readAsync();
      const collider = world.addCollider(float);
      await world.simulateAsync(1.2);
      // Without unitsPerMeter, a force is in the scene's own units too.
      const newton = kilogram * (options.unitsPerMeter ? 1 : unit);
      results.push({ height: float.position.y / d, mass: mass / kilogram, lift: collider.force.y / newton });
    }
    return results;
  });
  for (const { height, mass, lift } of results) {
    expectWithin(lift, 0.288 * 9.81, 0.3);
    expectWithin(height, 4.3, 0.4);
    expect(mass).toBeCloseTo(484 * 0.008);
  }
});

test("a particle that stops being finite is removed alone, and counted, as is one that falls for ever", async () => {
  const { poisoned, fallen, speed } = await run(async ({ stageAsync, block, at, B, Substance, max }) => {
    const stage = await stageAsync();
    const { world } = stage;
    stage.tank(6, 12, 6);
    world.addVolume({ substance: Substance.Water, shape: block(6, 6, 6) });
    await world.simulateAsync(0.1);
    // No input can do this, so the velocities of two records are overwritten.
    const { buffers } = world.context.simulation;
    buffers.device.queue.writeBuffer(buffers.get("particles"), 64 * 50, Float32Array.of(NaN));
    buffers.device.queue.writeBuffer(buffers.get("particles"), 64 * 120, Float32Array.of(Infinity));
    await world.simulateAsync(0.1);
    const poisoned = world.stats;
    const speed = max((await stage.particlesAsync()).map(({ speed }) => speed));
    world.reset();
    world.addVolume({
      substance: Substance.Granular({ density: 20_000 }),
      shape: block(1, 1, 1, [0, -3, 0]),
      velocity: at(0, -4000, 0),
    });
    // It is warned of.
    B.Logger.LogLevels = B.Logger.ErrorLogLevel;
    await world.simulateAsync(1.5).finally(() => (B.Logger.LogLevels = B.Logger.AllLogLevel));
    return { poisoned, speed, fallen: world.stats };
  });
  expect(poisoned).toMatchObject({ particleCount: 214, lostCount: 2 });
  expect(speed).toBeLessThan(0.5);
  expect(fallen).toMatchObject({ particleCount: 0, lostCount: 1 });
});

test("crowding far beyond a neighbour list loses no mass, and comes apart", async () => {
  const { crowded, after } = await run(async ({ stageAsync, block, Substance, distance, max }) => {
    const stage = await stageAsync({ physics: false });
    const { world } = stage;
    world.gravity = { x: 0, y: 0, z: 0 };
    world.addVolume({ substance: Substance.Water, shape: block(6, 6, 6) });
    await world.simulateAsync(1 / 60);
    const { buffers } = world.context.simulation;
    const huddle = Float32Array.from({ length: 8 * 216 }, (_, i) =>
      i % 8 < 3 ? Math.sin(i * i) / 2 : Number(i % 8 === 3),
    );
    buffers.device.queue.writeBuffer(buffers.get("points"), 0, huddle);
    const measureAsync = async () => {
      const particles = await stage.particlesAsync();
      return {
        count: particles.length,
        neighbours: max(particles.map((one) => particles.filter((other) => distance(one, other) < 2).length)),
      };
    };
    const crowded = await measureAsync();
    await world.simulateAsync(0.5);
    return { crowded, after: await measureAsync() };
  });
  expect([crowded, after.count]).toEqual([{ count: 216, neighbours: 216 }, 216]);
  expect(after.neighbours).toBeLessThanOrEqual(48);
});

test.each(["WebGPU", "WebGL"])("a world on %s resumes from its snapshot when its device is lost", async (kind) => {
  const result = await run(async ({ stageAsync, block, createCanvas, errorOf, D, B, Substance }, kind) => {
    const engine = kind === "WebGL" ? new B.Engine(createCanvas()) : new B.WebGPUEngine(createCanvas());
    await engine.initAsync?.();
    const stage = await stageAsync({ engine, physics: false, snapshotInterval: 0.1, grainsPerParticle: 8 });
    const { world } = stage;
    world.addCollider(stage.box([40, 2, 40], [0, -1, 0])).node.isVisible = false;
    world.addVolume({ substance: Substance.Sand, shape: block(5, 3, 5) });
    const sensor = world.addSensor({ shape: block(40, 10, 40) });
    const tap = world.addEmitter({
      substance: Substance.Sand,
      node: stage.node([0, 6, 0]),
      radius: D,
      speed: 0,
      maxVolume: 8e-5,
    });
    await world.simulateAsync(0.25);

    const events = [];
    world.onDeviceLostObservable.add(() => events.push("lost"));
    const restored = new Promise((resolve) =>
      world.onDeviceRestoredObservable.add(() => resolve(events.push("restored"))),
    );
    const pending = [world.simulateAsync(60), world.readParticlesAsync(), sensor.readAsync(), world.saveAsync()].map(
      (promise) => errorOf(() => promise),
    );
    // Babylon warns of the loss, and of its recovery.
    B.Logger.LogLevels = B.Logger.ErrorLogLevel;
    world.context.simulation.buffers.device.destroy();
    const codes = (await Promise.all(pending)).map((error) => error?.code);
    await restored;
    B.Logger.LogLevels = B.Logger.AllLogLevel;

    const { time, particleCount } = world.stats;
    tap.speed = 1;
    await world.simulateAsync(0.3);
    stage.look([0, 20, -20], [0, 0, 0]);
    const pixel = (await stage.pictureAsync())(0, 1, 0);
    const { count } = await sensor.readAsync();
    engine.getRenderingCanvas().remove();
    engine.dispose();
    return { events, codes, time, particleCount, count, pixel };
  }, kind);
  expect(result).toMatchObject({
    events: ["lost", "restored"],
    codes: Array(4).fill("device-lost"),
    particleCount: 75,
    count: 85,
  });
  expectWithin(result.time, 0.2, 0.051);
  expect(result.pixel[0]).toBeGreaterThan(result.pixel[2] + 20);
});

test(
  "recovery keeps each emitter's count, tells sensors nothing false, retries, and can do without a snapshot",
  SLOW,
  async () => {
    const [kept, emptied] = await run(async ({ stageAsync, block, createCanvas, D, B, Substance }) => {
      const engine = new B.Engine(createCanvas());
      const stage = await stageAsync({ engine, physics: false, snapshotInterval: 0.05 });
      const { world } = stage;
      // This saves compiling the materials.
      world.debugView = "speed";
      world.gravity = B.Vector3.Zero();
      const dose = (x) =>
        world.addEmitter({
          substance: Substance.Water,
          node: stage.node([x, 0, 0]),
          radius: D,
          speed: 1,
          maxVolume: 8e-5,
        });
      const [first, second] = [dose(0), dose(10)];
      const sensor = world.addSensor({ shape: block(500, 500, 500, [0, -250, 0]), level: { count: 20 } });
      await world.simulateAsync(0.2);
      first.dispose();
      const events = [];
      for (const name of ["onEnterObservable", "onLeaveObservable", "onLevelObservable"])
        sensor[name].add(() => events.push(name));
      second.onEmptyObservable.add(() => events.push("onEmptyObservable"));

      const loseAsync = async () => {
        // The first request finds no adapter.
        navigator.gpu.requestAdapter = async () => (delete navigator.gpu.requestAdapter, null);
        world.context.simulation.buffers.device.destroy();
        await new Promise((resolve) => world.onDeviceRestoredObservable.addOnce(resolve));
        return { count: world.stats.particleCount, given: second.amount.count, events: events.splice(0) };
      };
      const results = [await loseAsync()];
      world.snapshotInterval = 0;
      await world.simulateAsync(1 / 60);
      results.push(await loseAsync());
      engine.getRenderingCanvas().remove();
      engine.dispose();
      return results;
    });
    expect(kept).toEqual({ count: 20, given: 10, events: [] });
    expect(emptied).toEqual({ count: 0, given: 0, events: ["onLeaveObservable", "onLevelObservable"] });
  },
);

test("100 worlds leave no GPU buffer, observer, mesh, material or texture behind", async () => {
  const [first, last] = await run(async ({ stageAsync, block, D, B, SiltWorld, Substance, trackBuffers }) => {
    const stage = await stageAsync();
    const { scene } = stage;
    const engine = scene.getEngine();
    const node = stage.node([0, 5, 0]);
    const { live, stop } = trackBuffers(engine._device);
    const observersOf = (holder) =>
      Object.values(holder)
        .filter((value) => value instanceof B.Observable)
        .flatMap((each) => each.observers).length;
    const tallies = [];
    for (let cycle = 0; cycle < 100; cycle++) {
      const world = await SiltWorld.CreateAsync(scene, {
        capacity: 32,
        grainsPerParticle: 4,
        quality: "medium",
        snapshotInterval: 1,
      });
      world.addVolume({ substance: Substance.Sand, shape: block(2, 2, 2) });
      world.addEmitter({ substance: Substance.Water, node, radius: D, speed: 1 });
      for (const add of ["addSensor", "addDrain", "addForceField"])
        world[add]({ shape: { ...block(1, 1, 1, [9, 0, 0]), node } });
      world.setGrainMesh(Substance.Granular({ density: 2000 }), world.addCollider(stage.ground).node);
      if (cycle % 10 === 0) await world.simulateAsync(1 / 60);
      if (cycle % 10 === 0) stage.frame();
      world.dispose();
      if (cycle !== 0 && cycle !== 99) continue;
      // Babylon removes observers in a timer, and reads end when the GPU answers.
      await engine._device.queue.onSubmittedWorkDone();
      await new Promise((resolve) => setTimeout(resolve, 50));
      const holders = [scene, engine, node, stage.ground, scene.imageProcessingConfiguration];
      const lists = [scene.meshes, scene.materials, scene.textures, scene.geometries, engine.getLoadedTexturesCache()];
      tallies.push({
        buffers: live.size,
        observers: holders.map(observersOf),
        objects: lists.map(({ length }) => length),
      });
    }
    stop();
    return tallies;
  });
  expect(first.buffers).toBe(0);
  expect(last).toEqual(first);
});

test("worlds in one scene, or in two, do not disturb each other", async () => {
  const [alone, ...shared] = await run(async ({ stageAsync, block, SiltWorld, Substance }) => {
    const fill = (world, substance) => (world.addVolume({ substance, shape: block(4, 6, 4) }), world);
    const [alone, crowded, apart] = [await stageAsync(), await stageAsync(), await stageAsync()];
    const other = fill(
      await SiltWorld.CreateAsync(crowded.scene, { capacity: 512, spacing: 0.015, quality: "low" }),
      Substance.Water,
    );
    for (const { world } of [alone, crowded, apart]) fill(world, Substance.Sand);
    await alone.liveAsync(0.2);
    await Promise.all([crowded, apart].map(({ world }) => world.whenReadyAsync()));
    for (let frame = 0; frame < 12; frame++) {
      for (const stage of [crowded, apart]) await stage.liveAsync(1 / 60);
      if (frame === 6) other.dispose();
    }
    return Promise.all([alone, crowded, apart].map((stage) => stage.particlesAsync()));
  });
  expect(shared).toEqual([alone, alone]);
});

test("a sensor's observer may dispose its world", async () => {
  const error = await run(async ({ stageAsync, block, errorOf, Substance }) => {
    const { world } = await stageAsync();
    world.addSensor({ shape: block(9, 2, 9) }).onEnterObservable.add(() => world.dispose());
    world.addVolume({ substance: Substance.Sand, shape: block(2, 2, 2, [0, 3, 0]) });
    return errorOf(() => world.simulateAsync(1));
  });
  expect(error.code).toBe("disposed");
});
