// Experiments on thick liquids, layers and drops, run in the page. Lengths are in spacings.

import { Vector3 } from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { at, block, D, G, stageAsync } from "../page/stage.js";
import { mean, movements, rms, slope } from "../support/statistics.js";

/**
 * A wide sheet of liquid on a slope, made by tilting gravity. Gives the speed of the top layer in the middle, before the
 * edges are felt there, and that of a Bingham film at the same height.
 */
export async function film({
  viscosity,
  yieldStress = 0,
  spacing = D,
  depth = 5,
  degrees = 20,
  size = 36,
  seconds = 0.3,
}) {
  const stage = await stageAsync({ spacing, capacity: depth * size ** 2 });
  const scale = spacing / D;
  const { world } = stage;
  const [density, angle] = [1420, (degrees * Math.PI) / 180];
  world.gravity = new Vector3(G * Math.sin(angle), -G * Math.cos(angle), 0);
  world.addVolume({
    substance: Substance.Liquid({ density, viscosity, yieldStress }),
    shape: block(scale * size, scale * depth, scale * size),
  });
  await world.simulateAsync(seconds - 0.1);
  const before = await stage.particlesAsync();
  await world.simulateAsync(0.1);
  const after = await stage.particlesAsync();
  const top = after.filter(({ x, y, z }) => Math.hypot(x, z) < 4 * scale && y > (depth - 1.2) * scale);
  const height = D * mean(top.map(({ y }) => y)) + spacing / 2;
  const drive = density * G * Math.sin(angle);
  const sheared = Math.max(height - yieldStress / drive, 0);
  const unseen = Math.max(sheared - (height - spacing / 2), 0);
  return {
    speed: (D * mean(top.map(({ id, x }) => x - before[id].x))) / 0.1,
    theory: (drive * (sheared ** 2 - unseen ** 2)) / (2 * viscosity),
    height: height / spacing,
    substeps: world.stats.substeps,
  };
}

/** Releases one liquid under another. Gives the share of the first that ends in the layer where it belongs. */
export async function layering({ lower, upper, width = 12, seconds = 8 }) {
  const stage = await stageAsync();
  const { world } = stage;
  const [thin, thick, breadth] = [4, 8, 6];
  stage.tank(width, 30, breadth);
  world.addVolume({ substance: Substance[lower], shape: block(width, thin, breadth) });
  world.addVolume({ substance: Substance[upper], shape: block(width, thick, breadth, [0, thin, 0]) });
  const count = thin * width * breadth;
  const course = [];
  let particles;
  for (let time = 0; time < seconds; time++) {
    await world.simulateAsync(1);
    particles = await stage.particlesAsync();
    const highest = particles.sort((a, b) => b.y - a.y).slice(0, count);
    course.push(highest.filter(({ id }) => id < count).length / count);
  }
  return { onTop: course.at(-1), speed: rms(particles.map(({ speed }) => speed)), top: particles[0].y, course };
}

/**
 * A cube of water without gravity. Gives its roundness, from 0 for a cube to 1 for a ball. That is from the mean of
 * x⁴ + y⁴ + z⁴ over that of r⁴, which is 9/19 for the one and 3/5 for the other.
 */
export async function weightlessCube({ spacing = D, side = 8, seconds }) {
  const stage = await stageAsync({ physics: false, spacing });
  const { world } = stage;
  const scale = spacing / D;
  world.gravity = Vector3.Zero();
  world.addVolume({
    substance: Substance.Water,
    shape: block(...[1, 1, 1].map(() => side * scale), [0, (-side * scale) / 2, 0]),
  });
  const roundnessAsync = async () => {
    const particles = await stage.particlesAsync();
    const along = mean(particles.map(({ x, y, z }) => x ** 4 + y ** 4 + z ** 4));
    const radial = mean(particles.map(({ x, y, z }) => Math.hypot(x, y, z) ** 4));
    return (along / radial - 9 / 19) / (3 / 5 - 9 / 19);
  };
  const first = await roundnessAsync();
  await world.simulateAsync(seconds);
  return { first, last: await roundnessAsync() };
}

/** Sloshes a tank 0.8 m long and 0.14 m deep. Gives its period, and the change of its mean level. */
export async function sloshingPeriod({ breadth = 4, periods = 2 }) {
  const stage = await stageAsync();
  const { world } = stage;
  const [length, depth] = [40, 7];
  stage.tank(length, 20, breadth);
  world.addVolume({ substance: Substance.Water, shape: block(length, depth, breadth) });
  const wavenumber = Math.PI / (length * D);
  const theory = (2 * Math.PI) / Math.sqrt(G * wavenumber * Math.tanh(wavenumber * depth * D));
  world.gravity = new Vector3(0.6, -G, 0);
  await world.simulateAsync(theory / 2);
  world.gravity = null;
  const [crossings, levels] = [[], []];
  let last;
  while (world.stats.time < (periods + 0.5) * theory) {
    await world.simulateAsync(1 / 30);
    const particles = await stage.particlesAsync();
    const offset = mean(particles.map(({ x }) => x));
    if (offset * last < 0) crossings.push([crossings.length / 2, world.stats.time - offset / (offset - last) / 30]);
    // A wave raises the centre of mass, by as much as this takes off.
    const amplitude = (offset * Math.PI ** 2 * depth) / (2 * length);
    levels.push(2 * mean(particles.map(({ y }) => y)) - amplitude ** 2 / (2 * depth));
    last = offset;
  }
  const perPeriod = Math.round(30 * theory);
  return { period: slope(crossings), theory, drift: mean(levels.slice(-perPeriod)) - mean(levels.slice(0, perPeriod)) };
}

/**
 * Lets a block of mud slump. Gives its RMS radius, how far it moves in a further second, and the radius of a thin
 * deposit whose base is everywhere at the yield stress.
 */
export async function slump({ side = 10, seconds = 2 }) {
  const stage = await stageAsync();
  const { density, yieldStress } = Substance.Mud.toJSON();
  // It starts low, so that it has little momentum to overshoot with.
  const shape = { type: "cylinder", center: at(0, side / 4, 0), radius: 0.8 * side * D, height: (side / 2) * D };
  stage.world.addVolume({ substance: Substance.Mud, shape });
  await stage.world.simulateAsync(seconds);
  const before = await stage.particlesAsync();
  await stage.world.simulateAsync(1);
  const after = await stage.particlesAsync();
  const volume = after.length * D ** 3;
  const edge = ((225 * density * G * volume ** 2) / (128 * Math.PI ** 2 * yieldStress)) ** (1 / 5) / D;
  // The profile is √(1 − r/R), whose RMS radius is R·√(8/21).
  const radius = rms(after.map(({ x, z }) => Math.hypot(x, z)));
  return { radius, theory: edge * Math.sqrt(8 / 21), creep: mean(movements(before, after)) };
}
