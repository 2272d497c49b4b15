// Experiments on air blown through a bed, run in the page. Lengths are in spacings.

import * as B from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { at, block, D, G, stageAsync } from "../page/stage.js";
import { max, mean, min } from "../support/statistics.js";

const AIR = { density: 1.2, viscosity: 1.8e-5 };
/** Glass beads of 1 mm. */
const BEADS = { density: 1484, porosity: 0.4065, grainSize: 0.001, reposeDegrees: 28 };

/** Ergun's pressure gradient is `viscous · speed + inertial · speed²`. */
function ergunOf({ density, porosity, grainSize }) {
  const solid = 1 - porosity;
  const viscous = (150 * AIR.viscosity * solid ** 2) / (porosity ** 3 * grainSize ** 2);
  const inertial = (1.75 * AIR.density * solid) / (porosity ** 3 * grainSize);
  return {
    gradientAt: (speed) => viscous * speed + inertial * speed ** 2,
    liftOff: (Math.sqrt(viscous ** 2 + 4 * inertial * density * G) - viscous) / (2 * inertial),
  };
}

/** A bed in a tank, on a porous floor that is not yet blowing. `prepare` may add bodies before it is filled. */
async function bedAsync({ width, breadth = width, height, options, prepare }) {
  const stage = await stageAsync({ grainsPerParticle: 0 });
  const substance = Substance.Granular({ ...BEADS, ...options });
  stage.tank(width, 4 * height, breadth);
  const prepared = prepare?.(stage);
  stage.world.addVolume({ substance, shape: block(width, height, breadth) });
  const floor = stage.world.addPorousFloor({
    node: stage.node([0, 0, 0]),
    width: width * D,
    depth: breadth * D,
    speed: 0,
  });
  await stage.world.simulateAsync(0.1);
  return { stage, world: stage.world, floor, prepared, ...ergunOf(substance.toJSON()) };
}

async function meanPressureAsync(world, vent, seconds) {
  const samples = [];
  for (let time = 0; time < seconds; time += 1 / 30) {
    await world.simulateAsync(1 / 30);
    samples.push(await vent.readPressureAsync());
  }
  return mean(samples);
}

/** The pressure under a bed at each of some speeds, which are in units of the law's speed of lift-off. */
export async function pressureDrop({ speeds, width = 7, height = 16, seconds = 1, options }) {
  const { world, floor, gradientAt, liftOff } = await bedAsync({ width, height, options });
  const weight = (options?.density ?? BEADS.density) * G * height * D;
  const rows = [];
  for (const share of speeds) {
    floor.speed = share * liftOff;
    await world.simulateAsync(share < 1 ? 0.2 : 0.5);
    const pressure = await meanPressureAsync(world, floor, share < 1 ? 0.03 : seconds);
    rows.push({ share, speed: floor.speed, pressure, theory: Math.min(gradientAt(floor.speed) * height * D, weight) });
  }
  return rows;
}

/**
 * The pressure under a fixed bed, over Ergun's. Its vessel may be carried at a `velocity` in m/s. The floor's node may
 * be `sunk` into the vessel or have a `scaling`, and there may be a second bed, on a jet of `farSpeed`, 40 m off.
 */
export async function placedFloor({ velocity = [0, 0, 0], sunk = 0, scaling = [1, 1, 1], farSpeed }) {
  const stage = await stageAsync({ ground: false, capacity: 512, grainsPerParticle: 0 });
  const { world } = stage;
  const [width, height] = [6, 8];
  const { gradientAt, liftOff } = ergunOf(BEADS);
  const substance = Substance.Granular(BEADS);
  const vessel = [stage.box([14, 4, 14], [0, -2, 0], 0), ...stage.tank(width, 20, width)];
  for (const { physicsBody } of vessel) physicsBody.setMotionType(B.PhysicsMotionType.ANIMATED);
  world.addVolume({ substance, shape: block(width, height, width) });
  const node = Object.assign(stage.node([0, 2 - sunk, 0]), { parent: vessel[0], scaling: new B.Vector3(...scaling) });
  const floor = world.addPorousFloor({ node, width: width * D, depth: width * D, speed: 0.6 * liftOff });
  if (farSpeed !== undefined) {
    stage.box([14, 4, 14], [2000, -2, 0], 0);
    world.addVolume({ substance, shape: block(3, 2, 3, [2000, 0, 0]) });
    world.addAirJet({ node: stage.node([2000, 0, 0]), radius: D, speed: farSpeed });
  }
  await world.simulateAsync(0.15);
  // It gathers speed at a fifth of gravity.
  const steps = Math.ceil((5 * 60 * Math.hypot(...velocity)) / G);
  for (let step = 1; step <= steps; step++) {
    for (const { physicsBody } of vessel) physicsBody.setLinearVelocity(at(...velocity).scale(step / steps / D));
    await world.simulateAsync(1 / 60);
  }
  await world.simulateAsync(0.05);
  return (await meanPressureAsync(world, floor, steps > 0 ? 0.3 : 0.03)) / (gradientAt(floor.speed) * height * D);
}

/** Raises the flow by steps until the bed's centre has risen a quarter of a spacing. */
export async function liftOff({ cohesion = 0, width = 7, height = 16, from = 0.7, step = 0.04, options }) {
  const { stage, world, floor, liftOff: theory } = await bedAsync({ width, height, options: { ...options, cohesion } });
  const centerAsync = async () => mean((await stage.particlesAsync()).map(({ y }) => y));
  const rest = await centerAsync();
  for (let share = from; share < 3; share += step) {
    floor.speed = share * theory;
    await world.simulateAsync(0.2);
    if ((await centerAsync()) > rest + 0.25) break;
  }
  return { speed: floor.speed, theory };
}

/** Lays a heavy ball on a bed and buries a light one. Gives how far each rises, with the air off and then on. */
export async function ballsInBed({
  width = 18,
  breadth = 8,
  height = 12,
  diameter = 5,
  share = 1.5,
  off = 0.5,
  on = 1.5,
}) {
  const prepare = (stage) => ({
    heavy: stage.ball(diameter, [-width / 4, height + diameter / 2 - 1.5, 0], 4),
    light: stage.ball(diameter, [width / 4, diameter / 2 + 2, 0], 0.4),
  });
  const { world, floor, prepared, liftOff } = await bedAsync({ width, breadth, height, prepare });
  const risesAsync = async (seconds) => {
    const { heavy, light } = prepared;
    const before = [heavy.position.y, light.position.y];
    await world.simulateAsync(seconds);
    return { heavy: (heavy.position.y - before[0]) / D, light: (light.position.y - before[1]) / D };
  };
  await world.simulateAsync(0.2);
  const still = await risesAsync(off);
  floor.speed = share * liftOff;
  return { still, blown: await risesAsync(on) };
}

/**
 * Blows a steady jet into a flat bed that is just lifted, and follows the largest pocket that has sand all round it.
 * Gives its area at 0.15 s and that with which it leaves the floor, and the times at which it does that and is gone.
 */
export async function jetBubble({ speed, width = 24, height = 18, breadth = 3, seconds = 1.6 }) {
  const { stage, world, floor, liftOff } = await bedAsync({ width, breadth, height, options: { grainSize: 0.0005 } });
  floor.speed = 1.05 * liftOff;
  await world.simulateAsync(0.15);
  world.addAirJet({ node: stage.node([0, 0, 0]), radius: 1.2 * D, speed });
  const life = { area: 0 };
  for (let step = 1, lastTop = 0; step <= 20 * seconds && !life.bursts; step++) {
    await world.simulateAsync(0.05);
    const { area, bottom, top } = largestPocket(await stage.particlesAsync(), width, 2 * height, breadth);
    if (step === 3) life.firstArea = area;
    if (!life.detaches) life.area = area;
    if (bottom > 1) life.detaches ??= step / 20;
    // It has opened to the air if it goes all at once, from above where the surface was.
    if (top < lastTop - 4 && lastTop > height) life.bursts = step / 20;
    lastTop = top;
  }
  return life;
}

function largestPocket(particles, width, height, breadth) {
  const fill = Array.from({ length: height }, () => new Array(width).fill(0));
  for (const { x, y } of particles) {
    const [column, row] = [x + width / 2 - 0.5, y - 0.5];
    for (let j = Math.ceil(row - 2); j <= row + 2; j++) {
      for (let i = Math.ceil(column - 2); i <= column + 2; i++) {
        // What would fall beyond a wall is mirrored back.
        const [inRow, inColumn] = [j < 0 ? -1 - j : j, i < 0 ? -1 - i : i >= width ? 2 * width - 1 - i : i];
        if (inRow < height)
          fill[inRow][inColumn] += ((2 - Math.abs(i - column)) * (2 - Math.abs(j - row))) / (16 * breadth);
      }
    }
  }
  const flood = (j, i, places) => {
    if (!(fill[j]?.[i] < 0.5)) return places;
    fill[j][i] = 1;
    places.push(j);
    for (const [dj, di] of [
      [0, 1],
      [0, -1],
      [1, 0],
      [-1, 0],
    ])
      flood(j + dj, i + di, places);
    return places;
  };
  flood(height - 1, 0, []);
  const pockets = fill.flatMap((row, j) => row.map((_, i) => flood(j, i, [])));
  const largest = pockets.reduce((a, b) => (b.length > a.length ? b : a));
  return { area: largest.length, bottom: largest.length > 0 ? min(largest) : 0, top: max([0, ...largest]) };
}

/** A jet under a bed under water. Gives the speed of the water over it and beside it, and how far the sand has moved. */
export async function plume({ speed, width = 12, breadth = 6, depth = 12, seconds = 1 }) {
  const stage = await stageAsync({ grainsPerParticle: 0 });
  const { world } = stage;
  stage.tank(width, 2 * depth, breadth);
  world.addVolume({ substance: Substance.Sand, shape: block(width, 3, breadth), poreLiquid: Substance.Water });
  world.addVolume({ substance: Substance.Water, shape: block(width, depth - 3, breadth, [0, 3, 0]) });
  world.addAirJet({ node: stage.node([0, 0, 0]), radius: D, speed });
  await world.simulateAsync(seconds);
  const particles = await stage.particlesAsync();
  const [sand, water] = [particles.slice(0, 3 * width * breadth), particles.slice(3 * width * breadth)];
  const rise = (isThere) =>
    mean(water.filter(({ x, y }) => y > 5 && y < depth - 2 && isThere(Math.abs(x))).map(({ vy }) => vy));
  return {
    over: rise((x) => x < 2),
    beside: rise((x) => x > width / 2 - 2),
    sandLifted: sand.filter(({ y }) => y > 4).length,
    lost: world.stats.lostCount,
  };
}
