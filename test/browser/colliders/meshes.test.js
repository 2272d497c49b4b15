import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectWithin } from "../../support/criteria.js";
import { usePage } from "../../support/page.js";

const run = usePage();

// Each spoils a closed box 6 spacings wide, and says whether it still has an inside.
const EXPORTS = {
  "as it is": ["", true],
  "wound the other way": ["box.flipFaces()", true],
  mirrored: ["box.scaling.x = -1", true],
  "without indices": ["box.convertToUnIndexedMesh()", true],
  "under a mirrored and uneven parent": [
    "box.parent = stage.node([0, 0, 0]); box.parent.scaling.set(2, 1, -0.5); box.scaling.set(0.5, 1, 2)",
    true,
  ],
  "with degenerate triangles": ["box.setIndices([...box.getIndices(), 0, 0, 0, 0, 1, 1, 2, 3, 2])", true],
  "cutting through itself": ["box = B.Mesh.MergeMeshes([box, stage.box([4, 2, 6], [0.3, 0, 0])])", true],
  "with a face missing": ["box.setIndices(box.getIndices().slice(6))", false],
  "with a fin on an edge": ["box.setIndices([...box.getIndices(), 0, 1, 6])", false],
};

test.each([false, true])("a box holds sand up however it was exported (right-handed: %s)", async (rightHanded) => {
  const results = await run(
    async ({ stageAsync, block, B, Substance, min }, { rightHanded, spoilers }) => {
      const stage = await stageAsync({ physics: false, rightHanded, grainsPerParticle: 0 });
      const { world } = stage;
      const results = [];
      for (const spoil of spoilers) {
        const box = new Function("box", "stage", "B", `${spoil}; return box`)(
          stage.box([6, 6, 6], [0, 0, 0]),
          stage,
          B,
        );
        world.addCollider(box);
        world.addVolume({ substance: Substance.Sand, shape: block(2, 2, 2, [0, -1, 0]) });
        const hasInside = (await stage.particlesAsync()).length === 0;
        world.reset();
        world.addVolume({ substance: Substance.Sand, shape: block(3, 1, 3, [0, 6, 0]) });
        await world.simulateAsync(0.3);
        results.push({ hasInside, lowest: min((await stage.particlesAsync()).map(({ y }) => y)) });
        world.reset();
        box.dispose();
      }
      return results;
    },
    { rightHanded, spoilers: Object.values(EXPORTS).map(([spoil]) => spoil) },
  );
  Object.entries(EXPORTS).forEach(([name, [, hasInside]], i) => {
    expect.soft(results[i].hasInside, name).toBe(hasInside);
    expectWithin(results[i].lowest, 3.5, 0.25);
  });
});

test("a collider leaves no phantom when it is moved, scaled, teleported, disabled or disposed", async () => {
  const heights = await run(async ({ stageAsync, block, D, Substance }) => {
    const stage = await stageAsync({ grainsPerParticle: 0 });
    const { world } = stage;
    const box = stage.box([8, 4, 8], [0, 2, 0]);
    let collider = world.addCollider(box);
    const changes = [
      () => {},
      () => (box.position.y = 3 * D),
      () => (box.scaling.y = 0.5),
      () => (box.position.x = 10),
      () => (box.position.x = 0),
      () => (collider.enabled = false),
      () => (collider.enabled = true),
      () => box.setEnabled(false),
      () => box.setEnabled(true),
      () => collider.dispose(),
      () => (collider = world.addCollider(box)),
      () => box.dispose(),
    ];
    // A particle far off keeps the world busy, so that every change is met in mid-run.
    world.addVolume({ substance: Substance.Sand, shape: block(1, 1, 1, [0, 0, 30]) });
    const drain = world.addDrain({ shape: block(12, 12, 12, [0, -1, 0]) });
    const heights = [];
    for (const change of changes) {
      change();
      await world.simulateAsync(2 / 60);
      drain.enabled = false;
      world.addVolume({ substance: Substance.Sand, shape: block(1, 1, 1, [0, 6, 0]) });
      await world.simulateAsync(0.25);
      heights.push(Math.floor((await stage.particlesAsync()).at(-1).y));
      drain.enabled = true;
    }
    return heights;
  });
  expect(heights).toEqual([4, 5, 4, 0, 4, 0, 4, 0, 4, 0, 4, 0]);
});

test("instances, clones and thin instances all collide, and share one bake", async () => {
  const { lowest, bytes } = await run(async ({ stageAsync, block, at, D, B, Substance, min }) => {
    const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
    const { world } = stage;
    const slab = B.CreateGround("slab", { width: 8 * D, height: 8 * D, subdivisions: 60 }, stage.scene);
    const thin = slab.clone("thin");
    thin.thinInstanceAdd([20, 30].map((x) => B.Matrix.Translation(x * D, 0, 0)));
    const bytes = [];
    for (const [mesh, x] of [
      [slab, 0],
      [slab.createInstance("instance"), -10],
      [slab.clone("clone"), 10],
      [thin, 0],
    ]) {
      mesh.position = at(x, 0, 0);
      world.addCollider(mesh);
    }
    for (const places of [[0], [-10, 10, 20, 30]]) {
      for (const x of places) world.addVolume({ substance: Substance.Sand, shape: block(2, 1, 2, [x, 1, 0]) });
      await world.simulateAsync(0.2);
      bytes.push(world.stats.memory.colliders);
    }
    return { bytes, lowest: min((await stage.particlesAsync()).map(({ y }) => y)) };
  });
  expectWithin(lowest, 0.5, 0.25);
  // One bake of 7,200 triangles takes 0.6 MB.
  expect(bytes[1]).toBeLessThan(1e6);
});

test("time waits for a bake, with or without a worker, and nothing falls through meanwhile", async () => {
  const results = await run(async ({ stageAsync, block, B, Substance, min }) => {
    const { Worker } = window;
    const results = [];
    for (const isAllowed of [true, false]) {
      let answers = 0;
      window.Worker = class extends Worker {
        constructor(...args) {
          if (!isAllowed) throw new DOMException("Refused by the page's policy", "SecurityError");
          super(...args);
          this.addEventListener("message", ({ data }) => data?.words && answers++);
        }
      };
      const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
      stage.world.addVolume({ substance: Substance.Sand, shape: block(2, 1, 2, [0, 0.2, 0]) });
      await stage.world.whenReadyAsync();
      stage.world.addCollider(B.CreateGround("ground", { subdivisions: 100 }, stage.scene));
      for (let frame = 0; frame < 5; frame++) stage.frame();
      const { time } = stage.world.stats;
      await stage.world.simulateAsync(0.2);
      results.push({ time, answers, lowest: min((await stage.particlesAsync()).map(({ y }) => y)) });
    }
    window.Worker = Worker;
    return results;
  });
  expect(results).toEqual([1, 0].map((answers) => ({ time: 0, answers, lowest: expect.closeTo(0.4, 0) })));
});

test("a saved bake is ready at once, and is refused for another mesh", async () => {
  const result = await run(async ({ stageAsync, block, B, Substance, errorOf }) => {
    const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
    const { world, scene } = stage;
    const torus = (thickness) => B.CreateTorus("torus", { thickness, tessellation: 32 }, scene);
    const first = world.addCollider(torus(0.3));
    const bake = await first.saveBakeAsync();
    first.dispose();
    const error = await errorOf(() => world.addCollider(torus(0.31), { bake }));
    world.addCollider(torus(0.3), { bake });
    world.addVolume({ substance: Substance.Sand, shape: block(2, 2, 2, [25, -1, 0]) });
    world.addVolume({ substance: Substance.Sand, shape: block(1, 1, 1) });
    stage.frame();
    return { error, time: world.stats.time, count: (await world.readParticlesAsync()).count };
  });
  expect(result.time).toBeGreaterThan(0);
  expect(result.count).toBe(1);
  expect(result.error).toMatchObject({ code: "invalid-file", message: expect.stringContaining('"torus"') });
});

test("a bake stored in format 1 still opens, and collides", async () => {
  const stored = JSON.parse(readFileSync(new URL("../../fixtures/wedge.json", import.meta.url), "utf8"));
  const bake = [...readFileSync(new URL("../../fixtures/wedge.v1.bake", import.meta.url))];
  const count = await run(
    async ({ stageAsync, block, B, Substance }, { positions, indices, bake }) => {
      const { world, scene } = await stageAsync({ physics: false });
      const mesh = new B.Mesh("wedge", scene);
      Object.assign(new B.VertexData(), { positions, indices }).applyToMesh(mesh);
      world.addCollider(mesh, { bake: Uint8Array.from(bake) });
      world.addVolume({ substance: Substance.Water, shape: block(10, 10, 2, [5, 0, 5]) });
      return (await world.readParticlesAsync()).count;
    },
    { ...stored, bake },
  );
  // The wedge fills half of the block, and the particles on its slope are left out too.
  expect(count).toBe(2 * 45);
});

test.each(["Sand", "Water"])("a skinned limb pushes %s where its bone goes, not where it was bound", async (name) => {
  const { bound, bent } = await run(async ({ stageAsync, block, D, B, Substance }, name) => {
    const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
    stage.world.gravity = B.Vector3.Zero();
    const limb = B.CreateCylinder("limb", { height: 2, diameter: 0.4, subdivisions: 7 }, stage.scene);
    limb.scaling.setAll(10 * D);
    limb.skeleton = new B.Skeleton("skeleton", "skeleton", stage.scene);
    const knee = new B.Bone("knee", limb.skeleton, new B.Bone("hip", limb.skeleton));
    const heights = limb.getVerticesData("position").filter((_, i) => i % 3 === 1);
    limb.setVerticesData(
      "matricesIndices",
      [...heights].flatMap((y) => [Number(y > 0), 0, 0, 0]),
    );
    limb.setVerticesData(
      "matricesWeights",
      [...heights].flatMap(() => [1, 0, 0, 0]),
    );
    stage.world.addCollider(limb);
    stage.world.addVolume({ substance: Substance[name], shape: block(3, 3, 2, [-5, 4, 0]) });
    stage.world.addVolume({ substance: Substance[name], shape: block(1, 1, 1, [0, 6, 0]) });
    const bound = await stage.particlesAsync();
    for (let frame = 1; frame <= 20; frame++) {
      knee.rotation = new B.Vector3(0, 0, (frame / 20) * (Math.PI / 2));
      await stage.world.simulateAsync(1 / 60);
    }
    stage.world.addVolume({ substance: Substance[name], shape: block(1, 1, 1, [0, 6, 0]) });
    return { bound, bent: await stage.particlesAsync() };
  }, name);
  expect([bound.length, bent.length]).toEqual([18, 19]);
  expect(bent.filter(({ speed }) => speed > 0.2).length).toBeGreaterThan(14);
});
