// Experiments on character controllers, run in the page. Units are SI.

import * as B from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { bed, pit, vector } from "../page/machines.js";
import { G, stageAsync } from "../page/stage.js";
import { max, mean, min } from "../support/statistics.js";

const [HEIGHT, RADIUS] = [1.2, 0.2];
const GRAVITY = vector(0, -G);

/** A controller that the usual code moves at `wanted`, with its sole at a point. */
export function walker({ scene }, [x, y, z = 0]) {
  const size = { capsuleHeight: HEIGHT, capsuleRadius: RADIUS };
  const controller = new B.PhysicsCharacterController(vector(x, y + HEIGHT / 2, z), size, scene);
  const person = {
    controller,
    wanted: vector(),
    isSupported: false,
    sole: () => controller.getPosition().add(vector(0, -HEIGHT / 2)),
  };
  scene.onAfterPhysicsObservable.add(() => {
    const support = controller.checkSupport(1 / 60, B.Vector3.Down());
    person.isSupported = support.supportedState === B.CharacterSupportedState.SUPPORTED;
    const fall = person.isSupported ? 0 : controller.getVelocity().y;
    controller.setVelocity(person.wanted.add(vector(0, fall - G / 60)));
    controller.integrate(1 / 60, support, GRAVITY);
  });
  return person;
}

/** Puts a character on sand 0.3 deep, on a slab that weighs it. */
export async function standingCharacter({ delay, start = 0.5 }) {
  const stage = await stageAsync({ spacing: 0.05, grainsPerParticle: 0 });
  const slab = B.CreateBox("slab", { width: 3, height: 0.1, depth: 3 }, stage.scene);
  slab.position.y = -0.049;
  const scale = stage.world.addCollider(slab);
  stage.world.filterCollideMask = 0;
  stage.world.addVolume({ substance: Substance.Sand, shape: bed(1, 0.3, 1) });
  await stage.world.simulateAsync(1);
  const [empty, surface] = [scale.force.y, await stage.world.heightAtAsync(0, 0)];
  const person = walker(stage, [0, start]);
  stage.world.addCharacter(person.controller, { mass: 60 });
  await stage.liveAsync(1.5, { delay });
  const soles = [];
  await stage.liveAsync(0.5, { delay, onFrame: () => soles.push(person.sole().y) });
  const ray = stage.scene.getPhysicsEngine().raycast(vector(0.3, 1), vector(0.3, -1));
  return {
    height: mean(soles) - surface,
    jitter: max(soles) - min(soles),
    isSupported: person.isSupported,
    weight: (empty - scale.force.y) / (60 * G),
    rayHeight: ray.hitPointWorld.y,
  };
}

/** Walks a character over a ridge of sand at 1 m/s. */
export async function characterOnPile({ delay }) {
  const stage = await stageAsync({ spacing: 0.05, grainsPerParticle: 0 });
  const { world } = stage;
  for (let layer = 0; layer < 6; layer++) {
    world.addVolume({
      substance: Substance.Sand,
      shape: bed(2.2 - 0.3 * layer, 0.05, 1.4 - 0.1 * layer, [0, 0.05 * layer, 0]),
    });
  }
  await world.simulateAsync(0.5);
  const sectionAsync = () => Promise.all([-0.2, 0, 0.2].map((x) => world.heightAtAsync(x, 0)));
  const top = mean(await sectionAsync());
  const person = walker(stage, [-1.5, 0.05]);
  world.addCharacter(person.controller);
  person.wanted.x = 1;
  const path = [];
  await stage.liveAsync(3.2, {
    delay,
    onFrame: () => path.push({ x: person.sole().x, y: person.sole().y, isSupported: person.isSupported }),
  });
  return {
    top,
    crest: mean(path.filter(({ x }) => Math.abs(x) < 0.2).map(({ y }) => y)),
    end: path.at(-1).x,
    supportedShare: mean(path.map(({ isSupported }) => Number(isSupported))),
    track: top - mean(await sectionAsync()),
  };
}

/** A character walks at `speed` for a second, in a pool or in a block of water that flows along x. */
export async function wadingCharacter({ depth, speed = 0, current = 0 }) {
  const stage = await stageAsync({ spacing: 0.08, grainsPerParticle: 0 });
  pit(stage, Substance.Water, [2.4, depth, 1.2], 1.2);
  const person = walker(stage, [-0.6, 0.05]);
  const character = stage.world.addCharacter(person.controller);
  await stage.liveAsync(0.3, { delay: 2 });
  const { immersion } = character;
  if (current) {
    stage.world.reset();
    stage.world.addVolume({
      substance: Substance.Water,
      shape: bed(1.6, depth, 1.2, [-0.4, 0, 0]),
      velocity: vector(current),
    });
  }
  person.wanted.x = speed;
  const start = person.sole().x;
  await stage.liveAsync(current ? 0.4 : 1, { delay: 2 });
  return { immersion, travel: person.sole().x - start };
}
