// Experiments on water, run in the page. Lengths are in spacings.

import { Quaternion, Vector3 } from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { block, D, G, stageAsync } from "../page/stage.js";
import { interpolate, max, mean, min, quantile, rms } from "../support/statistics.js";

/** The level of water that is evenly dense from the floor up. */
const levelOf = (particles) => 2 * mean(particles.map(({ y }) => y));

/** Fills a tank and lets it settle. */
export async function deepWater({ depth = 30, width = 10, seconds = 4 }) {
  const stage = await stageAsync();
  stage.tank(width, depth + 10, width);
  stage.world.addVolume({ substance: Substance.Water, shape: block(width, depth, width) });

  const history = [];
  let particles;
  for (let time = 0.25; time <= seconds; time += 0.25) {
    await stage.world.simulateAsync(0.25);
    particles = await stage.particlesAsync();
    history.push({
      time,
      volume: levelOf(particles) / depth - 1,
      speed: rms(particles.map(({ speed }) => speed)) / Math.sqrt(G * depth * D),
    });
  }
  const { substeps, compression } = stage.world.stats;
  return { count: particles.length, ...history.at(-1), substeps, compression, history };
}

/** Tilts gravity for half a second, and lets the water slosh. Gives the swing of its centre in each later second. */
export async function sloshing({ seconds = 3 }) {
  const stage = await stageAsync();
  stage.tank(30, 20, 6);
  stage.world.addVolume({ substance: Substance.Water, shape: block(30, 8, 6) });
  stage.world.gravity = new Vector3(1.2, -G, 0);
  await stage.world.simulateAsync(0.5);
  stage.world.gravity = null;
  const swings = Array(seconds).fill(0);
  for (let step = 0; step < 10 * seconds; step++) {
    await stage.world.simulateAsync(0.1);
    const offset = Math.abs(mean((await stage.particlesAsync()).map(({ x }) => x)));
    swings[Math.floor(step / 10)] = Math.max(swings[Math.floor(step / 10)], offset);
  }
  return swings;
}

/** Martin and Moyce 1952, for a column twice as high as wide: [T, Z]. */
export const MARTIN_MOYCE = [
  [0.84, 1.22],
  [1.19, 1.44],
  [1.43, 1.67],
  [1.63, 1.89],
  [1.98, 2.33],
  [2.32, 2.78],
  [2.65, 3.22],
  [2.98, 3.67],
  [3.33, 4.11],
];

/** A real gate takes time to open, so the simulation is read this much earlier in T. */
export const GATE_SHIFT = 0.2;

/** Releases a column at one end of a channel. Its front is where all but 0.2% of it has got to. */
export async function damBreak({ width = 12, breadth = 8 }) {
  const stage = await stageAsync();
  const length = 6 * width;
  stage.tank(length, 3 * width, breadth);
  const shape = block(width, 2 * width, breadth, [(width - length) / 2, 0, 0]);
  stage.world.addVolume({ substance: Substance.Water, shape });

  const front = [[0, 1]];
  const rate = Math.sqrt((2 * G) / (width * D));
  while (front.at(-1)[0] < 3.4) {
    await stage.world.simulateAsync(1 / 60);
    const xs = (await stage.particlesAsync()).map(({ x }) => x + length / 2);
    front.push([stage.world.stats.time * rate, (quantile(xs, 0.998) + 0.5) / width]);
  }
  const errorsAt = (shift) => MARTIN_MOYCE.map(([t, z]) => interpolate(front, t - shift) / z - 1);
  const [errors, unshifted] = [errorsAt(GATE_SHIFT), errorsAt(0)];
  return { errors, unshifted, worst: max(errors.map(Math.abs)), front, measured: MARTIN_MOYCE, shift: GATE_SHIFT };
}

/**
 * Releases a box a spacing above where it should float, in live frames. Its draught is its submerged volume over
 * the area of a face, since a cube of middling density floats tilted.
 */
export async function floatingBox({ density, delay, width = 18, depth = 12, seconds = 6 }) {
  const stage = await stageAsync();
  const side = 8;
  stage.tank(width, depth + 10, width);
  const box = stage.box([side, side, side], [0, depth + side / 2 - density * side + 1, 0], density);
  stage.world.addVolume({ substance: Substance.Water, shape: block(width, depth, width) });

  const heights = [];
  await stage.liveAsync(seconds, { delay, onFrame: (time) => heights.push([time, box.position.y / D]) });
  const last = heights.filter(([time]) => time > seconds - 1).map(([, y]) => y);
  const level = levelAround(await stage.particlesAsync(), box, side);
  return {
    draught: side * submergedShare(box, side, level),
    archimedes: density * side,
    bob: (max(last) - min(last)) / 2,
    tilt: tiltOf(box),
    heights,
  };
}

/** The level of the water that has no part of a cube above it. */
function levelAround(particles, box, side) {
  const toBox = box.computeWorldMatrix(true).clone().invert();
  const isUnderBox = ({ x, z }) =>
    [-0.5, -0.25, 0, 0.25, 0.5].some((height) => {
      const local = Vector3.TransformCoordinates(new Vector3(x * D, box.position.y + height * side * D, z * D), toBox);
      return max(local.asArray().map(Math.abs)) < (side / 2 + 1) * D;
    });
  return levelOf(particles.filter((particle) => !isUnderBox(particle)));
}

/** The share of a cube's volume that is below a level. */
function submergedShare(box, side, level) {
  const steps = Array.from({ length: 40 }, (_, i) => ((i + 0.5) / 40 - 0.5) * side * D);
  const { m } = box.computeWorldMatrix(true);
  const depths = steps.flatMap((x) =>
    steps.flatMap((y) => steps.map((z) => level - (x * m[1] + y * m[5] + z * m[9] + m[13]) / D)),
  );
  return mean(depths.map((depth) => Math.min(Math.max((depth * 40) / side + 0.5, 0), 1)));
}

/** The angle between a mesh's own Y axis and the vertical, in degrees. */
function tiltOf(mesh) {
  return (Math.acos(Math.min(Math.abs(mesh.getDirection(Vector3.Up()).y), 1)) * 180) / Math.PI;
}

/** Releases a plank of half water's density on its edge, 3° from upright. */
export async function plank({ delay, width = 18, depth = 9, seconds = 4 }) {
  const stage = await stageAsync();
  stage.tank(width, depth + 10, width);
  const mesh = stage.box([8, 2, 12], [0, depth, 0]);
  mesh.rotationQuaternion = Quaternion.RotationAxis(Vector3.Forward(), (87 * Math.PI) / 180);
  stage.withBody(mesh, "BOX", 0.5 * 8 * 2 * 12);
  stage.world.addVolume({ substance: Substance.Water, shape: block(width, depth, width) });

  const tilts = [];
  await stage.liveAsync(seconds, { delay, onFrame: (time) => tilts.push([time, tiltOf(mesh)]) });
  return { tilt: max(tilts.filter(([time]) => time > seconds - 0.5).map(([, tilt]) => tilt)), tilts };
}

/**
 * Starts the longest standing wave of a tank, `height` from the mean level to its crest, by tilting gravity for half a
 * period. Gives the share of its height that it loses in each period, from the swings of the water's centre.
 */
export async function standingWave({ height = 1, length = 40, depth = 10, breadth = 6, periods = 3 } = {}) {
  const stage = await stageAsync();
  const { world } = stage;
  stage.tank(length, depth + 10, breadth);
  world.addVolume({ substance: Substance.Water, shape: block(length, depth, breadth) });
  await world.simulateAsync(1);
  const wavenumber = Math.PI / (length * D);
  const period = (2 * Math.PI) / Math.sqrt(G * wavenumber * Math.tanh(wavenumber * depth * D));
  // The wave ends at twice the first Fourier term of the tilted surface, which is 4/π² of its rise along the tank.
  world.gravity = new Vector3((G * height * Math.PI ** 2) / (8 * length), -G, 0);
  await world.simulateAsync(Math.round(30 * period) / 60);
  world.gravity = null;

  const heights = [];
  for (let time = 0; time < (periods + 0.25) * period; time += 1 / 30) {
    const center = mean((await stage.particlesAsync()).map(({ x }) => x));
    const swing = Math.round((2 * time) / period);
    heights[swing] = Math.max(heights[swing] ?? 0, (Math.abs(center) * Math.PI ** 2 * depth) / (2 * length));
    await world.simulateAsync(1 / 30);
  }
  return { heights, loss: 1 - (heights[2 * periods] / heights[0]) ** (1 / periods) };
}
