import { describe, expect, test } from "vitest";
import { expectWithin } from "../../support/criteria.js";
import { usePage } from "../../support/page.js";

const run = usePage();

describe("a volume", () => {
  test("holds one particle for each spacing cubed, whatever its shape", async () => {
    const counts = await run(async ({ stageAsync, block, at, D, B, Substance }) => {
      const stage = await stageAsync({ physics: false });
      const node = stage.node([3, 4, 5]);
      node.scaling.set(2, -1, 0.5);
      node.rotation.set(0.3, 0.4, 0.5);
      const shapes = [
        block(12.5, 12.5, 12.5),
        { type: "sphere", center: at(0, 0, 0), radius: 7 * D },
        { type: "cylinder", center: at(0, 0, 0), radius: 7 * D, height: 9 * D },
        { ...block(10, 10, 10), node },
        {
          type: "mesh",
          mesh: B.CreateTorus("torus", { diameter: 16 * D, thickness: 7 * D, tessellation: 48 }, stage.scene),
        },
      ];
      const counts = [];
      for (const shape of shapes) {
        stage.world.reset();
        stage.world.addVolume({ substance: Substance.Water, shape });
        counts.push((await stage.world.readParticlesAsync()).count);
      }
      return counts;
    });
    const volumes = [12.5 ** 3, (4 / 3) * Math.PI * 7 ** 3, Math.PI * 49 * 9, 1000, 2 * Math.PI ** 2 * 8 * 3.5 ** 2];
    volumes.forEach((volume, i) => expectWithin(counts[i], volume, 0.04 * volume));
  });

  test("is in its node's space, with a velocity in the world's", async () => {
    const particles = await run(async ({ stageAsync, block, B, Substance }) => {
      const stage = await stageAsync({ physics: false });
      const node = stage.node([10, 0, 0]);
      node.rotation.z = Math.PI / 2;
      const shape = { ...block(1, 1, 1, [0, 4.5, 0]), node };
      stage.world.addVolume({ substance: Substance.Water, shape, velocity: new B.Vector3(0, 0, 2) });
      return stage.particlesAsync();
    });
    expect(particles).toHaveLength(1);
    expect(particles[0]).toMatchObject({ x: expect.closeTo(5, 1), y: expect.closeTo(0, 1), vz: expect.closeTo(2) });
  });

  test("leaves out colliders added before or just after it, and what is already filled", async () => {
    const counts = await run(async ({ stageAsync, block, Substance }) => {
      const stage = await stageAsync();
      stage.box([4, 4, 4], [-2, 2, 0], 0);
      stage.world.addVolume({ substance: Substance.Water, shape: block(12, 8, 12) });
      stage.world.addCollider(stage.box([2, 6, 6], [3, 3, 0]));
      const first = (await stage.world.readParticlesAsync()).count;
      stage.world.addVolume({ substance: Substance.Sand, shape: block(3, 3, 3, [0, 4.5, 4]) });
      return [first, (await stage.world.readParticlesAsync()).count];
    });
    expect(counts).toEqual([1152 - 64 - 72, 1152 - 64 - 72]);
  });

  test("that is disposed in time is never filled", async () => {
    const count = await run(async ({ stageAsync, block, Substance }) => {
      const { world } = await stageAsync();
      world.addVolume({ substance: Substance.Sand, shape: block(3, 3, 3) }).dispose();
      const kept = world.addVolume({ substance: Substance.Sand, shape: block(2, 2, 2) });
      await world.whenReadyAsync();
      kept.dispose();
      return (await world.readParticlesAsync()).count;
    });
    expect(count).toBe(8);
  });
});

describe("an emitter", () => {
  test.each([
    { radius: 2.5, speed: 1.5, frame: 1 / 60 },
    { radius: 0.4, speed: 3, frame: 1 / 30 },
    { radius: 4, speed: 0.2, frame: 1 / 144 },
  ])("of radius $radius spacings pours π·r²·v at $speed m/s", async (input) => {
    const count = await run(async ({ stageAsync, D, Substance }, { radius, speed, frame }) => {
      const stage = await stageAsync({ physics: false });
      stage.world.addEmitter({ substance: Substance.Water, node: stage.node([0, 0, 0]), radius: radius * D, speed });
      await stage.liveAsync(0.5, { delay: 2, frameTime: () => frame });
      return (await stage.world.readParticlesAsync()).count;
    }, input);
    const expected = (Math.PI * input.radius ** 2 * input.speed * 0.5) / 0.02;
    expectWithin(count, expected, 0.03 * expected + 1);
  });

  test("pours along its node's −Y, and its options are live", async () => {
    const result = await run(async ({ stageAsync, D, B, Substance, mean }) => {
      const stage = await stageAsync({ physics: false });
      const { world } = stage;
      world.gravity = B.Vector3.Zero();
      const node = stage.node([0, 0, 0]);
      node.rotation.z = Math.PI / 2;
      const emitter = world.addEmitter({ substance: Substance.Water, node, radius: D, speed: 1 });
      const pourAsync = async () => {
        world.reset();
        await world.simulateAsync(0.2);
        const particles = await stage.particlesAsync();
        return { count: particles.length, vx: mean(particles.map(({ vx }) => vx)), grains: world.stats.grainCount };
      };
      const first = await pourAsync();
      Object.assign(emitter, { speed: 2, radius: 2 * D, substance: Substance.Sand });
      node.scaling.x = node.scaling.y = -1;
      const second = await pourAsync();
      emitter.enabled = false;
      const disabled = await pourAsync();
      emitter.enabled = true;
      node.dispose();
      return { first, second, disabled, orphaned: await pourAsync() };
    });
    expect(result.first).toMatchObject({ vx: expect.closeTo(1, 1), grains: 0 });
    expect(result.second).toMatchObject({ vx: expect.closeTo(-2, 1), grains: 64 * result.second.count });
    expectWithin(result.second.count / result.first.count, 8, 0.8);
    expect([result.disabled.count, result.orphaned.count]).toEqual([0, 0]);
  });

  test("fills a world to its capacity, says so once, and goes on when a drain makes room", async () => {
    const { full, ids, grains } = await run(async ({ stageAsync, block, D, Substance }) => {
      const stage = await stageAsync({ capacity: 100 });
      const { world } = stage;
      let told = 0;
      world.onFullObservable.add(() => told++);
      world.addEmitter({ substance: Substance.Sand, node: stage.node([0, 8, 0]), radius: 2 * D, speed: 1 });
      await world.simulateAsync(0.4);
      const full = [(await world.readParticlesAsync()).count, told];
      world.addDrain({ shape: block(100, 4, 100, [0, -1, 0]) });
      await world.simulateAsync(0.4);
      const particles = await stage.particlesAsync();
      const grains = (await stage.grainsAsync()).map((grain, i) => kit.distance(grain, particles[Math.floor(i / 64)]));
      return { full, ids: particles.map(({ id }) => id), grains: kit.max(grains) };
    });
    expect(full).toEqual([100, 1]);
    expect(Math.min(...ids)).toBeGreaterThanOrEqual(100);
    expect(new Set(ids).size).toBe(ids.length);
    expect(grains).toBeLessThan(2.1);
  });
});

describe("a drain", () => {
  test("removes what is in its shape, of any type, and nothing else", async () => {
    const results = await run(async ({ stageAsync, block, at, D, B, Substance }) => {
      const stage = await stageAsync({ physics: false });
      stage.world.gravity = B.Vector3.Zero();
      const node = stage.node([1, 0, 0]);
      node.scaling.x = 2;
      const center = at(0, 0, 0);
      const cases = [
        [
          { type: "box", center, size: at(4, 6, 2) },
          ({ x, y, z }) => Math.abs(x) < 2 && Math.abs(y) < 3 && Math.abs(z) < 1,
        ],
        [{ type: "sphere", center, radius: 2 * D, node }, ({ x, y, z }) => Math.hypot((x - 1) / 2, y, z) < 2],
        [
          { type: "cylinder", center, radius: 3.2 * D, height: 4 * D },
          ({ x, y, z }) => Math.hypot(x, z) < 3.2 && Math.abs(y) < 2,
        ],
        [
          { type: "mesh", mesh: stage.box([4, 4, 4], [0, 0, 0]) },
          ({ x, y, z }) => Math.max(...[x, y, z].map(Math.abs)) < 2,
        ],
      ];
      const drain = stage.world.addDrain({ shape: cases[0][0] });
      const results = [];
      for (const [shape, isInside] of cases) {
        stage.world.reset();
        Object.assign(drain, { shape, enabled: false });
        stage.world.addVolume({ substance: Substance.Water, shape: block(10, 10, 10, [0, -5, 0]) });
        const before = await stage.particlesAsync();
        drain.enabled = true;
        await stage.world.simulateAsync(0.001);
        const ids = (particles) => particles.map(({ id }) => id);
        results.push({ left: ids(await stage.particlesAsync()), outside: ids(before.filter((p) => !isInside(p))) });
      }
      return results;
    });
    for (const { left, outside } of results) {
      expect(outside.length).toBeLessThan(960);
      expect(left).toEqual(outside);
    }
  });
});
