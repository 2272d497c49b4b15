// Automatic colliders: every kind of Havok body.

import { expect, test } from "vitest";
import { expectWithin } from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("every shape keeps material exactly as far out as Havok's own surface", async () => {
  const results = await run(async ({ stageAsync, block, at, D, B, Substance, min, max }) => {
    const stage = await stageAsync({ ground: false, grainsPerParticle: 0 });
    const { scene, world } = stage;
    const turn = B.Quaternion.FromEulerAngles(0.3, 0.5, 0.7);
    const hullOf = (type) => {
      const mesh = B.CreatePolyhedron("hull", { type: 2, size: 4 * D }, scene);
      return new B.PhysicsShape({ type, parameters: { mesh } }, scene);
    };
    const container = () => {
      const shape = new B.PhysicsShapeContainer(scene);
      shape.addChild(new B.PhysicsShapeBox(at(0, 0, 0), turn, at(5, 3, 4), scene), at(-2, 0, 0), turn);
      shape.addChild(new B.PhysicsShapeSphere(at(0, 0, 0), D, scene), at(3, 1, 0), undefined, new B.Vector3(2, 2, 2));
      return shape;
    };
    const shapes = {
      sphere: () => new B.PhysicsShapeSphere(at(1, 0, 0), 4 * D, scene),
      box: () => new B.PhysicsShapeBox(at(0, 1, 0), turn, at(8, 4, 6), scene),
      capsule: () => new B.PhysicsShapeCapsule(at(-2, -1, 0), at(2, 1, 1), 2.5 * D, scene),
      cylinder: () => new B.PhysicsShapeCylinder(at(-2, -2, 0), at(2, 1, 1), 3 * D, scene),
      hull: () => hullOf(B.PhysicsShapeType.CONVEX_HULL),
      mesh: () => hullOf(B.PhysicsShapeType.MESH),
      container,
    };
    const node = stage.node([0, 0, 0]);
    node.rotationQuaternion = B.Quaternion.FromEulerAngles(0.2, -0.4, 0.1);
    const body = new B.PhysicsBody(node, B.PhysicsMotionType.STATIC, false, scene);
    const plugin = scene.getPhysicsEngine().getPhysicsPlugin();
    const gapAt = ({ x, y, z }) => {
      const result = new B.ProximityCastResult();
      const query = { position: at(x, y, z), maxDistance: 1, collisionFilter: {}, shouldHitTriggers: false };
      plugin.pointProximity(query, result);
      return result.hitDistance / D;
    };

    world.addVolume({ substance: Substance.Water, shape: block(14, 14, 14, [0, -7, 0]) });
    const all = await stage.particlesAsync();
    const results = {};
    for (const [name, create] of Object.entries(shapes)) {
      body.shape = create();
      world.reset();
      await world.simulateAsync(1 / 60);
      world.addVolume({ substance: Substance.Water, shape: block(14, 14, 14, [0, -7, 0]) });
      const kept = new Set((await stage.particlesAsync()).map(({ id }) => id));
      // Havok's distance to a mesh has no sign, so only the outside can be compared.
      const leftOut = all.filter((p) => !kept.has(p.id) && (name !== "mesh" || Math.hypot(p.x, p.y, p.z) > 4));
      results[name] = {
        leftOut: all.length - kept.size,
        nearestKept: min(all.filter(({ id }) => kept.has(id)).map(gapAt)),
        furthestLeftOut: max(leftOut.map(gapAt)),
      };
    }
    return results;
  });
  // A new particle needs 0.42 spacings of room. Havok rounds a box's corners by up to half a spacing, and Silt does not.
  for (const [name, { leftOut, nearestKept, furthestLeftOut }] of Object.entries(results)) {
    expect.soft(leftOut, name).toBeGreaterThan(100);
    expect.soft(nearestKept, name).toBeGreaterThan(0.42 - 0.15);
    expect.soft(furthestLeftOut, name).toBeLessThan(["box", "container"].includes(name) ? 1 : 0.42 + 0.25);
  }
});

test("triggers, masks and autoColliders decide which bodies are solid, at any time", async () => {
  const counts = await run(async ({ stageAsync, block, Substance }) => {
    const stage = await stageAsync({ ground: false });
    const { world } = stage;
    const box = stage.box([6, 6, 6], [0, 0, 0], 0);
    const { shape } = box.physicsBody;
    let collider;
    const countAsync = async (world) => {
      world.reset();
      world.addVolume({ substance: Substance.Water, shape: block(1, 1, 1) });
      return (await world.readParticlesAsync()).count;
    };
    const counts = [];
    for (const change of [
      () => {},
      () => (shape.isTrigger = true),
      () => (shape.isTrigger = false),
      () => (shape.filterCollideMask = 0),
      () => (shape.filterCollideMask = 2),
      () => (world.filterMembershipMask = ~2),
      () => (world.filterMembershipMask = 2),
      () => ((shape.filterMembershipMask = 4), (world.filterCollideMask = 3)),
      () => (world.filterCollideMask = 4),
      () => ((collider = world.addCollider(box)).enabled = false),
      () => collider.dispose(),
      () => box.physicsBody.dispose(),
    ]) {
      change();
      counts.push(await countAsync(world));
    }
    stage.box([6, 6, 6], [0, 0, 0], 0);
    return [
      ...counts,
      await countAsync(await kit.SiltWorld.CreateAsync(stage.scene, { autoColliders: false, capacity: 8 })),
    ];
  });
  expect(counts).toEqual([0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 1]);
});

test("an animated body carries sand, and is not pushed", async () => {
  const { body, sand } = await run(async ({ stageAsync, block, B, D, Substance, mean }) => {
    const stage = await stageAsync({ ground: false, grainsPerParticle: 0 });
    const tray = stage.box([16, 1, 16], [0, -0.5, 0], 0.01);
    tray.physicsBody.setMotionType(B.PhysicsMotionType.ANIMATED);
    tray.physicsBody.setLinearVelocity(new B.Vector3(0.2, 0, 0));
    stage.world.addVolume({ substance: Substance.Sand, shape: block(6, 2, 6) });
    await stage.liveAsync(0.5, { delay: 2 });
    return { body: tray.position.y / D, sand: mean((await stage.particlesAsync()).map(({ vx }) => vx)) };
  });
  expectWithin(body, -0.5, 1e-4);
  expectWithin(sand, 0.2, 0.01);
});

test("thin instances float one by one, and a body floats with its centre of mass down", SLOW, async () => {
  const { heights, up } = await run(async ({ stageAsync, block, at, B, D, Substance }) => {
    const stage = await stageAsync();
    stage.tank(26, 14, 9);
    const boxes = stage.box([5, 3, 5], [0, 0, 0]);
    boxes.thinInstanceAdd([-9, -2].map((x) => B.Matrix.Translation(x * D, 8 * D, 0)));
    stage.withBody(boxes, "BOX", 0.5 * 75);
    boxes.physicsBody.setMassProperties({ mass: 3 * 75 * 1000 * D ** 3 }, 1);
    const buoy = stage.ball(6, [7, 7, 0], 0.5);
    buoy.physicsBody.setMassProperties({ mass: 57 * 1000 * D ** 3, centerOfMass: at(2, 0, 0) });
    buoy.physicsBody.setAngularDamping(6);
    stage.world.addVolume({ substance: Substance.Water, shape: block(26, 6, 9) });
    await stage.liveAsync(1.8, { delay: 3 });
    const matrices = boxes._thinInstanceDataStorage.matrixData;
    return { heights: [matrices[13] / D, matrices[29] / D], up: buoy.getDirection(B.Vector3.Right()).y };
  });
  expectWithin(heights[0], 6.3, 0.6);
  expect(heights[1]).toBeLessThan(2.5);
  expect(up).toBeLessThan(-0.95);
});

test("a body sleeps under a resting load, and wakes when material hits it", async () => {
  const result = await run(async ({ stageAsync, block, B, D, Substance, havokAsync }) => {
    const havok = await havokAsync();
    const stage = await stageAsync({ grainsPerParticle: 0 });
    const box = stage.box([6, 4, 6], [0, 2, 0], 0.5);
    const isAsleep = () =>
      havok.HP_Body_GetActivationState(box.physicsBody._pluginData.hpBodyId)[1] === havok.ActivationState.INACTIVE;
    stage.world.addVolume({ substance: Substance.Sand, shape: block(4, 1, 4, [0, 4, 0]) });
    await stage.liveAsync(1, { delay: 2 });
    let awakeFrames = 0;
    await stage.liveAsync(0.5, { delay: 2, onFrame: () => (awakeFrames += !isAsleep()) });
    stage.world.addVolume({
      substance: Substance.Water,
      shape: block(8, 4, 6, [-9, 0.2, 0]),
      velocity: new B.Vector3(2, 0, 0),
    });
    await stage.liveAsync(0.4, { delay: 2 });
    return { awakeFrames, x: box.position.x / D };
  });
  expect(result.awakeFrames).toBe(0);
  expect(result.x).toBeGreaterThan(2);
});

test("a body that fell asleep on sand falls when the sand is taken away", async () => {
  const { wasAsleep, restingHeight, height } = await run(async ({ stageAsync, block, D, Substance, havokAsync }) => {
    const havok = await havokAsync();
    const stage = await stageAsync({ grainsPerParticle: 0 });
    stage.tank(8, 8, 8);
    const box = stage.box([4, 1, 4], [0, 3.5, 0], 0.5);
    stage.world.addVolume({ substance: Substance.Granular({ cohesion: 500 }), shape: block(8, 3, 8) });
    await stage.liveAsync(4);
    const restingHeight = box.position.y / D;
    const state = havok.HP_Body_GetActivationState(box.physicsBody._pluginData.hpBodyId)[1];
    stage.world.reset();
    await stage.liveAsync(0.4);
    return { wasAsleep: state === havok.ActivationState.INACTIVE, restingHeight, height: box.position.y / D };
  });
  expect(wasAsleep).toBe(true);
  expectWithin(restingHeight, 3.5, 0.2);
  expectWithin(height, 0.5, 0.2);
});

test("among 256 colliders, 64 of them dynamic, each particle meets its own", SLOW, async () => {
  const { misses, sunk } = await run(async ({ stageAsync, block, D, Substance, max }) => {
    const stage = await stageAsync({ grainsPerParticle: 0, capacity: 10_000 });
    const boxes = Array.from({ length: 256 }, (_, i) => {
      const height = 2 + (i % 3);
      return { height, mesh: stage.box([4, height, 4], [6 * (i % 16), height / 2, 6 * (i >> 4)], i % 4 === 0 ? 1 : 0) };
    });
    stage.world.addVolume({ substance: Substance.Sand, shape: block(95, 1, 95, [45, 5, 45]) });
    await stage.liveAsync(0.2, { delay: 2 });
    const particles = await stage.particlesAsync();
    const misses = boxes.filter(({ mesh, height }) => {
      const above = particles.filter(({ x, z }) => Math.hypot(x - mesh.position.x / D, z - mesh.position.z / D) < 1.2);
      return above.length === 0 || above.some(({ y }) => Math.abs(y - height - 0.5) > 0.3);
    });
    return {
      misses: misses.length,
      sunk: max(boxes.map(({ mesh, height }) => Math.abs(height / 2 - mesh.position.y / D))),
    };
  });
  expect(misses).toBe(0);
  expect(sunk).toBeLessThan(0.1);
});
