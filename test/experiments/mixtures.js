// Experiments on sand and water together, run in the page. Lengths are in spacings.

import { Vector3 } from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { block, D, G, stageAsync } from "../page/stage.js";
import { max, mean, movements, quantile, rms, slope, sum } from "../support/statistics.js";

const QUARTZ = 2650;
const VISCOSITY = 0.001;
const { Sand, Water } = Substance;

const meanOf = (particles, key) => mean(particles.map((particle) => particle[key]));
const quartz = (grainSize, porosity = 0.43) =>
  Substance.Granular({ grainSize, porosity, density: QUARTZ * (1 - porosity) });

/** Ids follow the order in which volumes were added. Gives the first so many particles, and the rest. */
async function splitAsync(stage, count) {
  const particles = await stage.particlesAsync();
  return [particles.filter(({ id }) => id < count), particles.filter(({ id }) => id >= count)];
}

/** The level of open water in a tank: where it would end if what lies above `floor` were at rest density. */
function levelOver(water, floor, area) {
  return floor + sum(water.map(({ y }) => Math.min(Math.max(y - floor + 0.5, 0), 1))) / area;
}

/** Throws a block of sand and one of water through each other, without gravity. */
export async function phasesColliding({ size = 6, grainSize = 0.002 }) {
  const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
  const { world } = stage;
  world.gravity = Vector3.Zero();
  const speed = 0.2;
  const substance = quartz(grainSize);
  world.addVolume({ substance, shape: block(size, size, size) });
  world.addVolume({
    substance: Water,
    shape: block(size, size, size, [-size - 1, 1, 0]),
    velocity: new Vector3(speed, 0, 0),
  });
  const momentumAsync = async () => {
    const phases = await splitAsync(stage, size ** 3);
    const [sand, water] = phases.map((phase, i) => [substance, Water][i].density * sum(phase.map(({ vx }) => vx)));
    return { sand, water, counts: phases.map(({ length }) => length) };
  };
  const before = await momentumAsync();
  await world.simulateAsync(0.4);
  const after = await momentumAsync();
  return {
    counts: [before.counts, after.counts],
    exchanged: after.sand / before.water,
    drift: (after.sand + after.water) / before.water - 1,
  };
}

/** Of a lone sphere of quartz in water, in m/s, with the drag of Schiller and Naumann. */
export function terminalSpeed(grainSize) {
  let speed = 0.1;
  for (let step = 0; step < 100; step++) {
    const reynolds = (1000 * speed * grainSize) / VISCOSITY;
    const drag = (24 * (1 + 0.15 * reynolds ** 0.687)) / reynolds;
    speed = Math.sqrt((4 * (QUARTZ / 1000 - 1) * G * grainSize) / (3 * drag));
  }
  return speed;
}

/**
 * Lets sand settle through a tank. As a cloud it fills the width of the tank, and is 1% solid. As lumps it is single
 * particles of ordinary sand, 4 spacings apart.
 */
export async function settling({ grainSize, form, width = 8, depth = 20 }) {
  const stage = await stageAsync({ grainsPerParticle: 0 });
  const { world } = stage;
  stage.tank(width, depth + 10, width);
  if (form === "cloud") {
    world.addVolume({
      substance: quartz(grainSize, 0.99),
      shape: block(width, 6, width, [0, depth - 8, 0]),
      poreLiquid: Water,
    });
  } else {
    const places = Array.from({ length: width / 4 }, (_, i) => 4 * i + 2 - width / 2);
    for (const x of places) {
      for (const z of places) {
        for (const y of [depth - 8, depth - 4])
          world.addVolume({ substance: quartz(grainSize), shape: block(1, 1, 1, [x + 0.5, y, z + 0.5]) });
      }
    }
  }
  const count = form === "cloud" ? 6 * width ** 2 : 2 * (width / 4) ** 2;
  world.addVolume({ substance: Water, shape: block(width, depth, width) });
  const heights = [];
  // New water churns for a moment, and that would slow the grains.
  await world.simulateAsync(0.6);
  for (let step = 0; step < 7; step++) {
    heights.push([world.stats.time, D * meanOf((await splitAsync(stage, count))[0], "y")]);
    await world.simulateAsync(0.1);
  }
  return { speed: -slope(heights), theory: terminalSpeed(grainSize) };
}

/**
 * A falling-head permeameter: a U-tube with a wet bed across its foot, and more water in one arm. `headAsync` gives
 * the time, and the metres between the levels.
 */
export async function permeameterAsync({ width, bed, ...options }) {
  const stage = await stageAsync({ grainsPerParticle: 0 });
  const { world } = stage;
  const [porosity, length, height] = [0.43, 2 * bed, width];
  // The bed lies in a level pipe between the arms, and gravity cannot help or hinder the flow along it.
  stage.tank(length + 2 * width, 40, width);
  stage.box([length, 30, width + 2], [0, height + 15, 0], 0);
  // Cohesion stands in for the screens that hold a real sample.
  const substance = Substance.Granular({ porosity, density: QUARTZ * (1 - porosity), cohesion: 1e5, ...options });
  world.addVolume({ substance, shape: block(length, height, width), poreLiquid: Water });
  for (const [side, depth] of [
    [-1, height + 12],
    [1, height + 4],
  ]) {
    world.addVolume({ substance: Water, shape: block(width, depth, width, [(side * (length + width)) / 2, 0, 0]) });
  }
  const grainCount = length * height * width;
  const headAsync = async () => {
    const [, water] = await splitAsync(stage, grainCount);
    const [high, low] = [-1, 1].map((side) =>
      levelOver(
        water.filter(({ x }) => side * x > bed),
        height,
        width ** 2,
      ),
    );
    return [world.stats.time, D * (high - low)];
  };
  return { stage, world, substance, porosity, length, grainCount, headAsync };
}

/** Gives the speed at which a permeameter's levels close, and the speed that Ergun's law gives for the mean head. */
export async function seepage({ grainSize, width = 8, bed = 8, seconds = 1.5 }) {
  const { stage, world, porosity, length, grainCount, headAsync } = await permeameterAsync({ grainSize, width, bed });
  const heads = [];
  await world.simulateAsync(0.6);
  const [start] = await splitAsync(stage, grainCount);
  for (let time = 0; time < seconds; time += 0.1) {
    await world.simulateAsync(0.1);
    heads.push(await headAsync());
  }
  const gradient = (1000 * G * mean(heads.map(([, head]) => head))) / (length * D);
  const solid = 1 - porosity;
  const viscous = (150 * VISCOSITY * solid ** 2) / (porosity ** 3 * grainSize ** 2);
  const inertial = (1750 * solid) / (porosity ** 3 * grainSize);
  return {
    speed: -slope(heads) / 2,
    ergun: (Math.sqrt(viscous ** 2 + 4 * inertial * gradient) - viscous) / (2 * inertial),
    gradient,
    bedMovement: mean(movements(start, (await splitAsync(stage, start.length))[0])),
  };
}

/** A wet bed under still water. Gives how far its particles move once it has settled. */
export async function submergedBed({ width = 10, settle = 2, seconds = 2 }) {
  const stage = await stageAsync({ grainsPerParticle: 0 });
  const { world } = stage;
  stage.tank(width, 24, width);
  world.addVolume({ substance: Sand, shape: block(width, 6, width), poreLiquid: Water });
  world.addVolume({ substance: Water, shape: block(width, 8, width, [0, 6, 0]) });
  const count = 6 * width ** 2;
  await world.simulateAsync(settle);
  const [before] = await splitAsync(stage, count);
  await world.simulateAsync(seconds);
  const [after, water] = await splitAsync(stage, count);
  const moves = movements(before, after);
  return {
    height: 2 * meanOf(after, "y"),
    meanMovement: mean(moves),
    maxMovement: max(moves),
    waterSpeed: rms(water.map(({ speed }) => speed)),
    wetness: meanOf(after, "wetness"),
    isAsleep: world.stats.substeps === 0,
  };
}

/** Pours dry sand into a tank. Gives the rise of the level, and the rise that the sand's solid volume accounts for. */
export async function displacement({ width = 10, layers = 3, grainSize = 0.001 }) {
  const stage = await stageAsync({ grainsPerParticle: 0 });
  const { world } = stage;
  const depth = layers + 8;
  stage.tank(width, depth + 30, width);
  world.addVolume({ substance: Water, shape: block(width, depth, width) });
  const count = depth * width ** 2;
  const levelAsync = async () => {
    const [water] = await splitAsync(stage, count);
    // The top two layers are open water, and their mean height is one spacing down.
    return (
      mean(
        water
          .map(({ y }) => y)
          .sort((a, b) => b - a)
          .slice(0, 2 * width ** 2),
      ) + 1
    );
  };
  await world.simulateAsync(1);
  const before = await levelAsync();
  const maxVolume = layers * width ** 2 * D ** 3;
  const node = stage.node([0, depth + layers + 3, 0]);
  world.addEmitter({ substance: quartz(grainSize), node, radius: 0.2 * width * D, speed: 0.5, maxVolume });
  await world.simulateAsync(maxVolume / (Math.PI * (0.2 * width * D) ** 2 * 0.5) + 3);
  const [water, sand] = await splitAsync(stage, count);
  return {
    rise: (await levelAsync()) - before,
    solid: 0.57 * layers,
    counts: [water.length / count, sand.length / (layers * width ** 2)],
    sandHeight: meanOf(sand, "y"),
    sandTop: max(sand.map(({ y }) => y)),
  };
}

/** The beds of Jandaghian and Shakibaeinia. */
const BEDS = {
  sand: { density: 2683 * 0.53, porosity: 0.47, reposeDegrees: 30, grainSize: 0.00182 },
  PVC: { density: 1580 * 0.58, porosity: 0.42, reposeDegrees: 38, grainSize: 0.0039 },
};

/** In m/s: what is faster counts as eroded, in their paper. */
const ERODED_SPEED = 0.25;
/** The least solid fraction, over the bed's, with which water counts too. These are the ends and middle of their range. */
const LADEN_SHARES = [0.1, 0.2, 0.3];

/**
 * Their eroded area, in m², for each of LADEN_SHARES: the bed that moves fast, and the fast water that is laden with it.
 * The solid fraction is taken in the plane of the flume with their kernel, (1 − r/R)³ for R of 3.1 spacings.
 */
function erodedAreas(grains, water, { spacing, breadth, porosity }) {
  const [fastGrains, fastWater] = [grains, water].map((phase) => phase.filter(({ speed }) => speed > ERODED_SPEED));
  const radius = (3.1 * spacing) / D;
  const fullWeight = (breadth * Math.PI * 3.1 ** 2) / 10;
  const shares = fastWater.map(({ x, y }) => {
    const weights = fastGrains.map((grain) => Math.max(1 - Math.hypot(grain.x - x, grain.y - y) / radius, 0) ** 3);
    return Math.min(sum(weights) / fullWeight, 1);
  });
  // Their particles of bed include their pore water. Ours overlap it, so water adds only the room outside them.
  const roomOutside = (share) => (1 - share) / (1 - share * (1 - porosity));
  return LADEN_SHARES.map((least) => {
    const laden = sum(shares.filter((share) => share >= least).map(roomOutside));
    return ((fastGrains.length + laden) * spacing ** 2) / breadth;
  });
}

/**
 * Releases water 0.35 m deep over a wet bed 0.12 m thick, in a flume of 6 m. Gives the front, the eroded areas, the part
 * of those that is bed, and the area that has been carried more than 0.06 m. Lengths are in metres.
 */
export async function erodingDamBreak({ bed, spacing = 0.03, breadth = 4, length = 6, seconds = 1.25 }) {
  const stage = await stageAsync({ spacing, capacity: 24_000, grainsPerParticle: 0 });
  const { world } = stage;
  const box = (x, y, width, height) => block(width / D, height / D, (breadth * spacing) / D, [x / D, y / D, 0]);
  // A slice of a wide flume has no friction at its sides.
  for (const wall of stage.tank(length / D, 1 / D, (breadth * spacing) / D)) world.addCollider(wall, { friction: 0 });
  world.addVolume({ substance: Substance.Granular(BEDS[bed]), shape: box(0, 0, length, 0.12), poreLiquid: Water });
  world.addVolume({ substance: Water, shape: box(-length / 4, 0.12, length / 2, 0.35) });
  const count = Math.round(length / spacing) * Math.round(0.12 / spacing) * breadth;
  const [start] = await splitAsync(stage, count);
  const areaOf = ({ length }) => (length * spacing ** 2) / breadth;
  const steps = [];
  let lost;
  for (let time = 0.25; time <= seconds; time += 0.25) {
    await world.simulateAsync(0.25);
    const [grains, water] = await splitAsync(stage, count);
    const surge = water.filter(({ y, vx }) => y * D > 0.12 && vx > 0.25).map(({ x }) => x);
    lost = areaOf(grains.filter(({ id, x }) => (x - start[id].x) * D > 0.06));
    steps.push({
      time,
      front: D * quantile(surge, 0.995),
      eroded: erodedAreas(grains, water, { spacing, breadth, porosity: BEDS[bed].porosity }),
      moving: areaOf(grains.filter(({ speed }) => speed > ERODED_SPEED)),
      lost,
    });
  }
  return { steps, lost };
}

/** A column of WetSand twice as high as wide, which is "damp", "dry" or "flooded". Gives the share of its height left. */
export async function column({ state, width = 6, seconds = 10 }) {
  const stage = await stageAsync({ grainsPerParticle: 0 });
  const { world } = stage;
  const [height, tank] = [2 * width, state === "flooded" ? 2.5 * width + 1 : 5 * width];
  stage.tank(tank, 2 * height, tank);
  const wetness = state === "dry" ? 0 : undefined;
  world.addVolume({ substance: Substance.WetSand, shape: block(width, height, width), wetness });
  await world.simulateAsync(0.2);
  if (state === "flooded") world.addVolume({ substance: Water, shape: block(tank, height + 1, tank) });
  const heights = [];
  while (world.stats.time < seconds && !(heights.at(-1) < 0.5)) {
    await world.simulateAsync(0.5);
    const [sand] = await splitAsync(stage, height * width ** 2);
    heights.push((2 * meanOf(sand, "y")) / height);
  }
  return { left: heights.at(-1), time: world.stats.time, course: heights };
}
