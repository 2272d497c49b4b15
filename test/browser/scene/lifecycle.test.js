// Things that are added, changed and disposed at awkward moments.

import { expect, test } from "vitest";
import { expectWithin } from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test.each(["onBeforePhysicsObservable", "onAfterPhysicsObservable", "onBeforeRenderObservable"])(
  "a body under sand can be disposed in %s",
  async (moment) => {
    const highest = await run(async ({ stageAsync, block, Substance, max }, moment) => {
      const stage = await stageAsync({ grainsPerParticle: 0 });
      const box = stage.box([8, 4, 8], [0, 2, 0], 0.1);
      stage.world.addVolume({ substance: Substance.Sand, shape: block(4, 2, 4, [0, 4, 0]) });
      await stage.liveAsync(0.2);
      stage.scene[moment].addOnce(() => box.dispose());
      await stage.liveAsync(0.3);
      return max((await stage.particlesAsync()).map(({ y }) => y));
    }, moment);
    expect(highest).toBeLessThan(2);
  },
);

test("a container follows its children as they are moved, and outlives their disposal", async () => {
  const counts = await run(async ({ stageAsync, block, at, B, Substance }) => {
    const { scene, world } = await stageAsync({ ground: false });
    const container = new B.PhysicsShapeContainer(scene);
    const child = new B.PhysicsShapeBox(at(0, 0, 0), B.Quaternion.Identity(), at(6, 6, 6), scene);
    container.addChild(child, at(20, 0, 0));
    new B.PhysicsBody(new B.TransformNode("node", scene), B.PhysicsMotionType.STATIC, false, scene).shape = container;
    const counts = [];
    for (const change of [
      () => {},
      () => (container.removeChild(0), container.addChild(child)),
      () => child.dispose(),
    ]) {
      change();
      world.reset();
      world.addVolume({ substance: Substance.Water, shape: block(1, 1, 1) });
      counts.push((await world.readParticlesAsync()).count);
    }
    return counts;
  });
  expect(counts).toEqual([1, 0, 0]);
});

test("disposing a node or a scene reaches everything on it", async () => {
  const result = await run(async ({ stageAsync, D, Substance, SiltWorld, errorOf }) => {
    const stage = await stageAsync();
    const { scene, world } = stage;
    const node = stage.node([0, 9, 0]);
    const emitters = [0, 1].map(() => world.addEmitter({ substance: Substance.Water, node, radius: D, speed: 1 }));
    let isAppTold = false;
    node.onDisposeObservable.add(() => (isAppTold = true));
    node.dispose();
    const enabled = emitters.map((emitter) => emitter.enabled);
    const worlds = [world, await SiltWorld.CreateAsync(scene, { capacity: 8 })];
    scene.dispose();
    const errors = await Promise.all(worlds.map((each) => errorOf(() => each.reset())));
    return { enabled, isAppTold, codes: errors.map((error) => error?.code) };
  });
  expect(result).toEqual({ enabled: [false, false], isAppTold: true, codes: ["disposed", "disposed"] });
});

test(
  "a floating box stays put through a late bake, a spell without physics and a joint that is cut",
  SLOW,
  async () => {
    const { heights, pushed } = await run(async ({ stageAsync, block, at, B, D, Substance }) => {
      const stage = await stageAsync();
      const { scene, world } = stage;
      stage.tank(11, 12, 11);
      const box = stage.box([6, 2, 6], [0, 4.3, 0], 0.5);
      const post = stage.box([1, 1, 1], [0, 30, 0], 0);
      const joint = new B.BallAndSocketConstraint(at(0, -25.7, 0), at(0, 0, 0), B.Vector3.Up(), B.Vector3.Up(), scene);
      post.physicsBody.addConstraint(box.physicsBody, joint);
      world.addVolume({ substance: Substance.Water, shape: block(11, 4, 11) });
      const heights = [];
      for (const change of [
        () => {},
        () => joint.dispose(),
        () =>
          scene.onBeforeRenderObservable.addOnce(() => {
            world.addCollider(B.CreateGround("sheet", { subdivisions: 20 }, scene));
            world.addVolume({ substance: Substance.Water, shape: block(1, 1, 1, [30, 0, 0]) });
          }),
        () => (scene.physicsEnabled = false),
        () => (scene.physicsEnabled = true),
      ]) {
        change();
        stage.frame();
        await stage.liveAsync(0.4, { delay: 2, onFrame: () => heights.push(box.position.y / D) });
      }
      box.physicsBody.applyImpulse(new B.Vector3(0, -0.1, 0), box.position);
      await stage.liveAsync(0.8, { delay: 4 });
      return { heights, pushed: box.position.y / D };
    });
    for (const height of [...heights.slice(36), pushed]) expectWithin(height, 4.2, 0.5);
  },
);

test("two worlds that load one body leave its mass as it was", async () => {
  const masses = await run(async ({ stageAsync, block, D, Substance, SiltWorld }) => {
    const stage = await stageAsync({ grainsPerParticle: 0 });
    const other = await SiltWorld.CreateAsync(stage.scene, { spacing: D, capacity: 512, grainsPerParticle: 0 });
    const { physicsBody } = stage.box([16, 1, 16], [0, 0.5, 0], 0.02);
    const before = physicsBody.getMassProperties().mass;
    for (const world of [stage.world, other])
      world.addVolume({ substance: Substance.Sand, shape: block(6, 3, 6, [0, 1, 0]) });
    await stage.liveAsync(0.5);
    return [before, physicsBody.getMassProperties().mass];
  });
  expect(masses[1]).toBeCloseTo(masses[0], 4);
});
