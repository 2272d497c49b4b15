// Experiments on dust and on sand in a wind, run in the page. Lengths are in spacings.

import { Substance } from "babylonjs-silt";
import { at, block, countCallsAsync, D, G, stageAsync } from "../page/stage.js";
import { mean, rms, sum } from "../support/statistics.js";

const { Sand } = Substance;
const AIR = { density: 1.2, viscosity: 1.8e-5 };
const GRAIN_DENSITY = Sand.toJSON().density / (1 - Sand.toJSON().porosity);

/**
 * Blows dust off a ledge, and watches it fall through open air. Gives its mean speed down and the variance of its
 * velocity across, each with its formula's.
 */
export async function dustFall({ moteSize, turbulence, eddyTime, seconds = 1 }) {
  const stage = await stageAsync({ grainsPerParticle: 0, ground: false });
  const { world } = stage;
  stage.box([8, 1, 8], [0, -0.5, 0], 0);
  world.addVolume({ substance: Sand, shape: block(6, 1, 6) });
  const dust = world.addDust({ intensity: 100, moteSize, turbulence, eddyTime });
  world.airVelocity.x = 12;
  await world.simulateAsync(0.4);
  dust.enabled = false;
  await world.simulateAsync(0.1);
  world.airVelocity.x = 0;
  const lag = (GRAIN_DENSITY * moteSize ** 2) / (18 * AIR.viscosity);
  await world.simulateAsync(4 * Math.max(lag, eddyTime));
  const [down, across] = [[], []];
  for (let time = 0; time < seconds; time += 0.1) {
    await world.simulateAsync(0.1);
    const { velocities } = await dust.readAsync();
    down.push(-mean(velocities.filter((_, i) => i % 3 === 1)));
    across.push(rms(velocities.filter((_, i) => i % 3 === 2)) ** 2);
  }
  return {
    count: (await dust.readAsync()).count,
    settling: { measured: mean(down), theory: G * lag },
    variance: { measured: mean(across), theory: turbulence ** 2 / (1 + lag / eddyTime) },
  };
}

/** The motes in the air after each of some waits, from a block that is dropped from a height. */
export async function dustFromDrop({ height, wetness = 0, waits = [0.5], options }) {
  const { world } = await stageAsync({ grainsPerParticle: 0 });
  world.addVolume({ substance: Sand, shape: block(6, height > 0 ? 4 : 1, 6, [0, height, 0]), wetness });
  const dust = world.addDust(options);
  const counts = [];
  for (const seconds of waits) {
    await world.simulateAsync(seconds);
    counts.push((await dust.readAsync()).count);
  }
  return counts;
}

/** Two laws of drift that the shader does not use, in kg/(m·s), with Bagnold's threshold in place of its own. */
function otherDriftLaws(friction, grainSize) {
  const threshold = 0.1 * Math.sqrt((GRAIN_DENSITY / AIR.density - 1) * G * grainSize);
  const common = (AIR.density / G) * Math.max(friction ** 2 - threshold ** 2, 0);
  return { kawamura: 2.78 * common * (friction + threshold), quadratic: 5 * common * threshold };
}

/**
 * A level bed in a wind. Gives the kg/s that cross each metre. `theory` is the shader's own formula, that of Lettau and
 * Lettau. All the laws are given the shader's friction velocity.
 */
export async function sandDrift({ wind, wetness = 0, length = 24, breadth = 8, seconds = 1 }) {
  const stage = await stageAsync({ grainsPerParticle: 0 });
  const { world } = stage;
  stage.tank(length + 40, 8, breadth);
  for (const side of [-1, 1]) stage.box([20, 2, breadth], [side * (length / 2 + 10), 1, 0], 0);
  world.addVolume({ substance: Sand, shape: block(length, 2, breadth), wetness });
  const dust = world.addDust();
  await world.simulateAsync(0.3);
  const before = await stage.particlesAsync();
  world.airVelocity = at(wind / D, 0, 0);
  await world.simulateAsync(seconds);
  const moved = sum((await stage.particlesAsync()).map(({ x }, i) => x - before[i].x));
  const { density, grainSize } = Sand.toJSON();
  const friction = 0.06 * wind;
  const threshold = Math.sqrt((0.0123 * (GRAIN_DENSITY * G * grainSize + 3e-4 / grainSize)) / AIR.density);
  return {
    flux: (density * D ** 2 * moved) / (length * breadth * seconds),
    theory:
      ((4.2 * Math.sqrt(grainSize / 0.00025) * AIR.density) / G) * friction ** 2 * Math.max(friction - threshold, 0),
    ...otherDriftLaws(friction, grainSize),
    motes: (await dust.readAsync()).count,
  };
}

/** Raises dust in still air and drains the sand. Gives how far it falls in some time, what is left, and the cost then. */
export async function dustAfterDrain({ seconds }) {
  const { world } = await stageAsync({ capacity: 64, grainsPerParticle: 0 });
  world.addVolume({ substance: Sand, shape: block(4, 3, 4, [0, 2, 0]), velocity: { x: 0, y: -3, z: 0 } });
  const dust = world.addDust({ intensity: 50, turbulence: 0, eddyTime: 0.01 });
  await world.simulateAsync(0.15);
  world.addDrain({ shape: block(200, 200, 200, [0, -100, 0]) });
  const heightsAfterAsync = async (time) => {
    await world.simulateAsync(time);
    return [...(await dust.readAsync()).positions].filter((_, i) => i % 3 === 1);
  };
  const [before, after] = [await heightsAfterAsync(0.1), await heightsAfterAsync(seconds)];
  const { dispatches } = await countCallsAsync(() => world.simulateAsync(1 / 60));
  return {
    fall: (mean(before) - mean(after)) / D,
    raised: before.length,
    left: after.length,
    dispatches,
  };
}
