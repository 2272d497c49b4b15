// Experiments on material at rest, run in the page. Lengths are in spacings.

import * as B from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { at, block, D, keepAwake, stageAsync } from "../page/stage.js";
import { mean, movements } from "../support/statistics.js";

/** Runs a world until all its material is asleep. Returns whether that happened in time. */
export async function sleepAsync(world, seconds = 6) {
  const end = world.stats.time + seconds;
  do await world.simulateAsync(0.1);
  while (world.stats.substeps > 0 && world.stats.time < end);
  return world.stats.substeps === 0;
}

/** Each is done to a heap on a table. */
const DISTURBANCES = {
  "a paddle": ({ stage }) => {
    const paddle = stage.box([1, 6, 20], [-9, 3.1, 0]);
    stage.world.addCollider(paddle);
    stage.scene.onBeforePhysicsObservable.add(() => (paddle.position.x += 0.4 * D));
  },
  "a falling ball": ({ stage }) => stage.ball(4, [1, 9, 0], 8),
  "more sand": ({ stage }) =>
    stage.world.addVolume({
      substance: Substance.Sand,
      shape: block(4, 4, 4, [0, 6, 0]),
      velocity: new B.Vector3(0, -2, 0),
    }),
  "a jet of water": ({ stage }) =>
    stage.world.addEmitter({ substance: Substance.Water, node: stage.node([0, 8, 0]), radius: 1.5 * D, speed: 4 }),
  "a drain beneath it": ({ stage }) => stage.world.addDrain({ shape: block(5, 1, 20) }),
  "the table going": ({ collider }) => collider.dispose(),
  "the table being switched off": ({ collider }) => (collider.enabled = false),
  "the table tilting": ({ stage, table }) =>
    stage.scene.onBeforePhysicsObservable.add(() => (table.rotation.z += 0.04)),
  "the table losing its grip": ({ collider }) => (collider.friction = 0),
  "gravity tilting": ({ stage }) => (stage.world.gravity = new B.Vector3(7, -7, 0)),
  wind: ({ stage }) => (stage.world.airVelocity.x = 40),
  "a leaf blower": ({ stage }) => stage.world.addForceField({ shape: block(6, 10, 20), wind: new B.Vector3(0, 0, 50) }),
};

/** Disturbs a sleeping heap, and one that has been kept awake. Gives how far the heap's particles move in each. */
export async function disturbances() {
  const buildAsync = async () => {
    const stage = await stageAsync({ ground: false, grainsPerParticle: 0, capacity: 1024 });
    const table = stage.box([60, 2, 60], [0, -1, 0]).bakeCurrentTransformIntoVertices();
    return { stage, table, collider: stage.world.addCollider(table) };
  };
  const { world } = (await buildAsync()).stage;
  world.addVolume({ substance: Substance.Sand, shape: block(8, 5, 8) });
  const slept = await sleepAsync(world);
  const file = await world.saveAsync();

  const results = {};
  for (const [name, disturb] of Object.entries(DISTURBANCES)) {
    const moveAsync = async (isKeptAwake) => {
      const scene = await buildAsync();
      const { stage } = scene;
      await stage.world.loadAsync(file);
      if (isKeptAwake) keepAwake(stage);
      await stage.world.simulateAsync(1 / 30);
      const wasAsleep = stage.world.stats.substeps === 0;
      const before = await stage.particlesAsync();
      disturb(scene);
      await stage.world.simulateAsync(0.35);
      const after = (await stage.particlesAsync()).filter(({ id }) => id < before.length);
      stage.scene.dispose();
      return {
        wasAsleep,
        moved: mean(
          movements(
            after.map(({ id }) => before[id]),
            after,
          ),
        ),
      };
    };
    results[name] = { asleep: await moveAsync(false), awake: await moveAsync(true) };
  }
  return { slept, results };
}

/** Stirs one end of a long trough that has gone to sleep. Gives how far each end moves, and how much is awake. */
export async function stirredTrough() {
  const stage = await stageAsync({ quality: "medium", grainsPerParticle: 8 });
  const { world } = stage;
  stage.tank(120, 12, 4);
  world.addVolume({ substance: Substance.Sand, shape: block(120, 4, 4) });
  const rod = stage.box([2, 8, 2], [-56, 9, 0]);
  world.addCollider(rod);
  const slept = await sleepAsync(world);
  stage.look([25, 20, -2], [25, 4, 0]);
  const viewAsync = async () => {
    const pixel = await stage.pictureAsync();
    return [18, 22, 26, 30].map((x) => pixel(x, 4, 0));
  };
  const before = {
    particles: await stage.particlesAsync(),
    grains: await stage.grainsAsync(),
    view: await viewAsync(),
  };

  const start = world.stats.time;
  stage.scene.onBeforePhysicsObservable.add(() => {
    const time = world.stats.time - start;
    rod.position = at(-56 + 8 * time, Math.max(9 - 20 * time, 5.5), 0);
  });
  await world.simulateAsync(0.5);
  const moveOf = (old, now, isCounted) => mean(movements(old, now).filter((_, i) => isCounted(old[i].x)));
  const particles = await stage.particlesAsync();
  return {
    slept,
    awakeShare: world.stats.awakeCount / particles.length,
    near: moveOf(before.particles, particles, (x) => x < -52),
    far: moveOf(before.particles, particles, (x) => x > 10),
    farGrains: moveOf(before.grains, await stage.grainsAsync(), (x) => x > 10),
    views: [before.view, await viewAsync()],
  };
}

/**
 * Weighs a deep bin of sand on a collider: asleep, and then while more trickles onto it, too gently for the motion to
 * reach the bottom. Gives each force over the weight of what is in the bin.
 */
export async function weighedBin() {
  const stage = await stageAsync({ ground: false, grainsPerParticle: 0 });
  const { world } = stage;
  const floor = world.addCollider(stage.box([8, 2, 8], [0, -1, 0]));
  for (const [x, z] of [
    [-3, 0],
    [3, 0],
    [0, -3],
    [0, 3],
  ]) {
    world.addCollider(stage.box([x ? 2 : 8, 60, z ? 2 : 8], [x, 30, z]), { friction: 0 });
  }
  const weigh = () => -floor.force.y / (world.stats.particleCount * Substance.Sand.density * D ** 3 * 9.81);
  world.addVolume({ substance: Substance.Sand, shape: block(4, 28, 4) });
  const slept = await sleepAsync(world);
  await world.simulateAsync(1);
  const asleep = weigh();
  const file = await world.saveAsync();
  const emitter = world.addEmitter({
    substance: Substance.Sand,
    node: stage.node([0, 36, 0]),
    radius: 0.6 * D,
    speed: 1,
  });
  await world.simulateAsync(1.5);
  emitter.dispose();
  const sleptAgain = await sleepAsync(world);
  await world.simulateAsync(0.5);
  const [added, toppedUp] = [world.stats.particleCount - 448, weigh()];
  await world.loadAsync(file);
  await world.simulateAsync(0.1);
  return { slept: slept && sleptAgain, added, asleep, toppedUp, loaded: weigh() };
}
