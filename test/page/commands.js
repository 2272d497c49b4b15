// Carries out the random calls of the property tests.

import { SiltError, Substance } from "babylonjs-silt";
import { at, D, stageAsync } from "./stage.js";

const SUBSTANCES = [Substance.Sand, Substance.Water, Substance.Liquid({ density: 20_000, viscosity: 50 })];

const shapeOf = ({ place, size }) => ({ type: "box", center: at(...place), size: at(size, size, size) });

const COMMANDS = {
  volume: ({ world }, input) =>
    world.addVolume({ substance: SUBSTANCES[input.pick % 3], shape: shapeOf(input), velocity: at(input.value, 0, 0) }),
  emitter: (stage, { place, size, value, pick }) =>
    stage.world.addEmitter({
      substance: SUBSTANCES[pick % 3],
      node: stage.node(place),
      radius: (size * D) / 3,
      speed: value / 10,
    }),
  drain: ({ world }, input) => world.addDrain({ shape: shapeOf(input) }),
  sensor: ({ world }, input) => world.addSensor({ shape: shapeOf(input), level: { count: input.value } }),
  field: ({ world }, input) => world.addForceField({ shape: shapeOf(input), pull: input.value, vortex: input.size }),
  collider: (stage, { place, size, value }) =>
    stage.world.addCollider(stage.box([3, 3, 3], place), { friction: value / size }),
  body: (stage, { place }) => void stage.ball(3, place, 0.5),
  jet: (stage, { place, size, value }) =>
    stage.world.addAirJet({ node: stage.node(place), radius: (size * D) / 3, speed: value ** 1.8 }),
  dust: ({ world }, { value }) => world.addDust({ intensity: value }),
  embers: ({ world }, input) =>
    world.addVolume({ substance: Substance.Embers, shape: shapeOf(input), temperature: 200 * input.value }),
  toggle: (_, { pick }, { made }) => void (made.length > 0 && (made[pick % made.length].enabled = pick % 2 === 0)),
  dispose: (_, { pick }, { made }) => made[pick % made.length]?.dispose(),
  copy: ({ world }, { pick }, { made }) =>
    made.length > 0 && world.addFromJSON(JSON.stringify(made[pick % made.length])),
  gravity: ({ world }, { value }) => void (world.gravity = { x: value, y: -9.81, z: 0 }),
  quality: ({ world }, { pick }) => void (world.quality = ["low", "medium", "best"][pick % 3]),
  height: ({ world }, { value }) => world.heightAtAsync(value * D, 0).then(() => undefined),
  reset: ({ world }) => world.reset(),
  save: async ({ world }, _, memory) => void (memory.file = await world.saveAsync()),
  load: ({ world }, _, { file }) => world.loadAsync(file),
  step: ({ world }, { size }) => world.simulateAsync(size / 100),
  frames: (stage, { pick }) => stage.liveAsync(3 / 60, { delay: 1 + (pick % 3) }),
};

export const COMMAND_NAMES = Object.keys(COMMANDS);

/** Gives the errors that were not Silt's, and three counts of the particles that must agree. */
export async function runCommandsAsync(commands) {
  const stage = await stageAsync({
    capacity: 300,
    grainsPerParticle: 2,
    bounds: { min: at(-15, -5, -15), max: at(15, 30, 15) },
  });
  const { world } = stage;
  const memory = { made: [] };
  const strangers = [];
  for (const { name, ...input } of commands) {
    try {
      // JSON has no numbers that are not finite.
      const made = await COMMANDS[name](
        stage,
        { ...input, value: Number(input.value), size: Number(input.size) },
        memory,
      );
      if (made) memory.made.push(made);
    } catch (error) {
      if (!(error instanceof SiltError)) strangers.push(`${name}: ${error.stack}`);
    }
  }
  await world.simulateAsync(1 / 60);
  const { count, ids, positions, velocities, temperatures } = await world.readParticlesAsync();
  const sensed = await world.addSensor({ shape: shapeOf({ place: [0, 0, 0], size: 1e4 }) }).readAsync();
  const { particleCount, lostCount } = world.stats;
  const { columns } = world.context.simulation.counters.world;
  return {
    strangers,
    counts: [count, new Set(ids).size, particleCount, sensed.count],
    isFinite: [...positions, ...velocities, ...temperatures].every(Number.isFinite),
    born: columns[0].reduce((a, b) => a + b, 0),
    lostCount,
  };
}
