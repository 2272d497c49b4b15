// Experiments on heat, dye, burning and dissolving, run in the page. Lengths are in spacings.

import { Substance } from "babylonjs-silt";
import { at, block, D, stageAsync } from "../page/stage.js";
import { max, mean, min, slope, sum } from "../support/statistics.js";
import { permeameterAsync } from "./mixtures.js";

const { Water, Sand, Salt, Embers, Lava } = Substance;

/** A substance like another, with some options changed. */
export const like = (substance, options) => Substance.FromJSON({ ...substance.toJSON(), ...options });

/** A world that loses no heat to the air. */
async function insulatedAsync(options) {
  const stage = await stageAsync({ grainsPerParticle: 0, ...options });
  stage.world.airTemperature = null;
  return stage;
}

async function weightlessAsync() {
  const stage = await insulatedAsync({ ground: false });
  stage.world.gravity = at(0, 0, 0);
  return stage;
}

const meanOf = (particles, name) => mean(particles.map((particle) => particle[name]));

/**
 * Drops hot, dyed, salty water and hot sand into a tank of cold water. Gives the totals of what they carry, over what
 * they were, and the share of the particles that have some dye and not all.
 */
export async function conservation({ width = 10, breadth = 5, seconds = 1 }) {
  const stage = await insulatedAsync();
  const { world } = stage;
  stage.tank(width, 30, breadth);
  world.addVolume({ substance: Sand, shape: block(3, 3, 3, [3, 7, 0]), temperature: 90 });
  const sand = 3 ** 3;
  world.addVolume({ substance: Water, shape: block(width, 5, breadth), temperature: 10 });
  world.addVolume({
    substance: Water,
    shape: block(4, 4, 4, [-2, 7, 0]),
    temperature: 70,
    dye: "#d02020",
    concentration: 35,
  });
  const [ofSand, ofWater] = [Sand, Water].map((each) => each.toJSON().density * each.toJSON().heatCapacity);
  const totalsOf = (particles) => ({
    dye: sum(particles.map(({ dye }) => dye)),
    solute: sum(particles.map(({ concentration }) => concentration)),
    // Counted from the cold water's, so that its heat hides no error.
    heat: sum(particles.map(({ temperature }, i) => (temperature - 10) * (i < sand ? ofSand : ofWater))),
  });
  const before = totalsOf(await stage.particlesAsync());
  await world.simulateAsync(seconds);
  const particles = await stage.particlesAsync();
  const after = totalsOf(particles);
  const temperatures = particles.map(({ temperature }) => temperature);
  return {
    ...Object.fromEntries(Object.keys(before).map((name) => [name, after[name] / before[name]])),
    mixed: mean(particles.slice(sand).map(({ dye }) => Number(dye > 0.01 && dye < 0.99))),
    sand: meanOf(particles.slice(0, sand), "temperature"),
    range: [min(temperatures), max(temperatures)],
  };
}

/**
 * A blob of dye in water, or of heat in water or sand, at rest in a tank. Gives the growth of its variance along each
 * level axis, and 2Γt. `spread` is Γ in spacings² a second.
 */
export async function blob({ of, width = 14, height = 4, spread = 2, seconds = 0.6 }) {
  const stage = await insulatedAsync();
  const { world } = stage;
  const base = of === "heat in sand" ? Sand : Water;
  const { density, heatCapacity } = base.toJSON();
  const substance = like(
    base,
    of === "dye" ? { diffusivity: spread * D ** 2 } : { conductivity: spread * D ** 2 * density * heatCapacity },
  );
  stage.tank(width, 2 * height, width);
  world.addVolume({
    substance,
    shape: block(2, height, 2),
    ...(of === "dye" ? { dye: "#000000" } : { temperature: 21 }),
  });
  // The rest of the tank, in four blocks around that.
  const [long, short] = [width / 2 + 1, width / 2 - 1];
  for (const side of [-1, 1]) {
    world.addVolume({
      substance,
      shape: block(long, height, short, [side * (long / 2 - 1), 0, side * (short / 2 + 1)]),
    });
    world.addVolume({
      substance,
      shape: block(short, height, long, [side * (short / 2 + 1), 0, -side * (long / 2 - 1)]),
    });
  }
  const varianceAsync = async () => {
    const particles = await stage.particlesAsync();
    const amount = ({ dye, temperature }) => (of === "dye" ? dye : temperature - 20);
    return sum(particles.map((each) => (amount(each) * (each.x ** 2 + each.z ** 2)) / 2)) / sum(particles.map(amount));
  };
  const before = await varianceAsync();
  await world.simulateAsync(seconds);
  return { growth: (await varianceAsync()) - before, theory: 2 * spread * seconds };
}

/** Cold water seeps through a hot bed. Gives the Nusselt number from how fast its grains cool, and Gunn's. */
export async function bedHeating({ grainSize, width = 5, bed = 5, settle = 0.4, seconds = 0.3 }) {
  const { stage, world, substance, porosity, grainCount, headAsync } = await permeameterAsync({
    grainSize,
    width,
    bed,
    temperature: 80,
  });
  world.airTemperature = null;
  const [heads, grains, gaps] = [[], [], []];
  await world.simulateAsync(settle);
  const isInner = ({ x }) => Math.abs(x) < bed - 2;
  const inner = (await stage.particlesAsync()).slice(0, grainCount).filter(isInner);
  for (let step = 0; step <= 20 * seconds; step++) {
    if (step > 0) await world.simulateAsync(0.05);
    const particles = await stage.particlesAsync();
    const temperature = meanOf(
      inner.map(({ id }) => particles[id]),
      "temperature",
    );
    heads.push(await headAsync());
    grains.push([world.stats.time, temperature]);
    gaps.push(temperature - meanOf(particles.slice(grainCount).filter(isInner), "temperature"));
  }
  const { density, heatCapacity } = substance.toJSON();
  const water = Water.toJSON();
  const film = (-slope(grains) * density * heatCapacity) / mean(gaps) / ((6 * (1 - porosity)) / grainSize);
  const reynolds = ((-slope(heads) / 2) * grainSize * water.density) / water.viscosity;
  const root = Math.cbrt((water.viscosity * water.heatCapacity) / water.conductivity);
  const e = porosity;
  const gunn =
    (7 - 10 * e + 5 * e * e) * (1 + 0.7 * reynolds ** 0.2 * root) +
    (1.33 - 2.4 * e + 1.2 * e * e) * reynolds ** 0.7 * root;
  return { reynolds, nusselt: (film * grainSize) / water.conductivity, gunn };
}

/** Runs until a granular particle is gone. Gives when, or Infinity. */
async function timeToGoAsync(world, count, limit) {
  while (world.stats.time < limit) {
    await world.simulateAsync(1 / 60);
    if (world.stats.particleCount < count) return world.stats.time;
  }
  return Infinity;
}

/** A lone lump of char burns at a steady temperature. Gives the time that it takes, and the formula's. */
export async function burning({ grainSize, temperature }) {
  const { world } = await weightlessAsync();
  const { density, porosity } = Embers.toJSON();
  // Carbon, in the oxygen of air at 900 °C.
  const conversion = { into: "air", capacity: 0.026, diffusivity: 2e-4, surfaceRate: 1.2e4, activationEnergy: 101_000 };
  world.addVolume({
    substance: like(Embers, { grainSize, temperature, conversion }),
    shape: block(1, 1, 1),
  });
  const rate = conversion.surfaceRate * Math.exp(-conversion.activationEnergy / (8.314 * (temperature + 273.15)));
  const theory =
    ((density / (1 - porosity)) * (grainSize / rate + grainSize ** 2 / (4 * conversion.diffusivity))) /
    (2 * conversion.capacity);
  return { time: await timeToGoAsync(world, 1, 2 * theory), theory };
}

/** A pinch of salt hangs in still water. Gives the time that it takes to go, the formula's, and the share of it that the water then holds. */
export async function dissolving({ grainSize, concentration = 0 }) {
  const stage = await weightlessAsync();
  const { world } = stage;
  const { conversion, density, porosity } = Salt.toJSON();
  const solid = density / (1 - porosity);
  // So few grains leave the water around them as fresh as the formula takes it to be.
  const pinch = like(Salt, { grainSize, porosity: 0.99, density: 0.01 * solid });
  world.addVolume({ substance: pinch, shape: block(1, 1, 1, [0, 2.5, 0]) });
  // It fills a jar, or it would drift apart.
  stage.tank(6, 6, 6);
  for (const y of [-1, 7]) stage.box([10, 2, 10], [0, y, 0], 0);
  world.addVolume({ substance: Water, shape: block(6, 6, 6), concentration });
  const theory = (solid * grainSize ** 2) / (8 * conversion.diffusivity * (conversion.capacity - concentration));
  const time = await timeToGoAsync(world, 6 ** 3 + 1, 2 * theory);
  const gained = sum((await stage.particlesAsync()).map((each) => each.concentration - concentration));
  return { time, theory, found: gained / (0.01 * solid) };
}

/** A layer of sand, one particle deep, on a hot plate. Gives its warming over that of a slab with the same film. */
export async function hotPlate({ seconds = 0.5, heatTransfer = 20_000 }) {
  const stage = await insulatedAsync({ ground: false });
  const { world } = stage;
  world.addCollider(stage.box([20, 2, 20], [0, -1, 0]), { temperature: 90, heatTransfer });
  world.addVolume({ substance: Sand, shape: block(6, 1, 6) });
  await world.simulateAsync(seconds);
  const { density, heatCapacity } = Sand.toJSON();
  const theory = 70 * (1 - Math.exp((-heatTransfer * seconds) / (density * heatCapacity * D)));
  return { warming: meanOf(await stage.particlesAsync(), "temperature") - 20, theory };
}

/** Blocks of lava at several temperatures slump side by side. Gives how far the middle of each has come down. */
export async function lavaSlump({ temperatures, seconds = 0.5 }) {
  const stage = await insulatedAsync();
  const { world } = stage;
  temperatures.forEach((temperature, i) =>
    world.addVolume({ substance: Lava, shape: block(4, 4, 4, [20 * i, 0, 0]), temperature }),
  );
  await world.simulateAsync(seconds);
  const particles = await stage.particlesAsync();
  return temperatures.map((_, i) => 2 - meanOf(particles.slice(64 * i, 64 * (i + 1)), "y"));
}
