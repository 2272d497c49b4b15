// Experiments on water outside a tank, run in the page. Lengths are in metres, unless they say otherwise.

import { CreateGround, Quaternion, Vector3 } from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { block, D, G, stageAsync } from "../page/stage.js";
import { distance, max, mean, quantile, rms } from "../support/statistics.js";

/** The sizes of the groups that particles form, if each is joined to those within `reach` spacings. Largest first. */
export function groupSizes(particles, reach) {
  const left = new Set(particles);
  const sizes = [];
  for (const first of left) {
    const group = [first];
    left.delete(first);
    for (const member of group)
      for (const other of left) if (distance(member, other) < reach && left.delete(other)) group.push(other);
    sizes.push(group.length);
  }
  return sizes.sort((a, b) => b - a);
}

/** Stands two litres of water on the ground, as a column with nothing around it. */
export function addSpill({ world }, substance = Substance.Water) {
  const shape = { type: "cylinder", center: new Vector3(0, 0.06, 0), radius: 0.073, height: 0.12 };
  return world.addVolume({ substance, shape });
}

/** Lets two litres spread. The depth is that of an even disc with the same RMS radius. */
export async function spill({ seconds = 6, ...options } = {}) {
  const stage = await stageAsync(options);
  const { world } = stage;
  addSpill(stage);
  await world.simulateAsync(seconds);
  const particles = await stage.particlesAsync();
  const radii = particles.map(({ x, z }) => D * Math.hypot(x, z));
  const { spacing = D } = options;
  const depth = (particles.length * spacing ** 3) / (2 * Math.PI * rms(radii) ** 2);
  // Twice the distance between the particles of a puddle that is 3 mm deep.
  const reach = (2 * Math.sqrt(spacing ** 3 / 0.003)) / D;
  const speed = max(particles.map(({ speed }) => speed));
  let restTime = seconds;
  for (; world.stats.substeps > 0 && restTime < 30; restTime += 0.5) await world.simulateAsync(0.5);
  const connected = groupSizes(particles, reach)[0] / particles.length;
  return { radius: quantile(radii, 0.9), depth, speed, connected, restTime };
}

/** Manning's speed in a rectangular channel with the walls' roughness. */
export function manning({ width, depth, slope }) {
  return (((width * depth) / (width + 2 * depth)) ** (2 / 3) * Math.sqrt(slope)) / 0.012;
}

async function gutterAsync(length, width, slope) {
  const stage = await stageAsync({ ground: false });
  const across = width / D;
  stage.box([length / D, 2, across + 4], [length / D / 2 - 5, -1, 0], 0);
  for (const side of [-1, 1]) stage.box([length / D, 12, 2], [length / D / 2 - 5, 6, side * (across / 2 + 1)], 0);
  stage.box([2, 12, across], [-1, 6, 0], 0);
  stage.world.gravity = new Vector3(slope, -1, 0).normalize().scale(G);
  return stage;
}

/** Releases a slug of water, 2 m long, in a gutter. Gives its mean speed after each second. */
export async function gutterSlug({ width = 0.08, depth = 0.04, slope = 1 / 50, seconds = 9 } = {}) {
  const stage = await gutterAsync(20, width, slope);
  stage.world.addVolume({ substance: Substance.Water, shape: block(2 / D, depth / D, width / D, [1 / D, 0, 0]) });
  const speeds = [];
  while (speeds.length < seconds) {
    await stage.world.simulateAsync(1);
    speeds.push(mean((await stage.particlesAsync()).map(({ vx }) => vx)));
  }
  return { speeds, manning: manning({ width, depth, slope }) };
}

/** Feeds a gutter steadily. Gives the speed in a reach far from the tap, and Manning's for the depth there. */
export async function gutterStream({ litresPerSecond, width = 0.08, slope = 1 / 50, length = 6, seconds = 10 }) {
  const stage = await gutterAsync(length, width, slope);
  const radius = 0.03;
  const speed = litresPerSecond / 1000 / (Math.PI * radius ** 2);
  stage.world.addEmitter({ substance: Substance.Water, node: stage.node([3, 5, 0]), radius, speed });
  await stage.world.simulateAsync(seconds);
  const [start, end] = [0.6 * length, 0.9 * length];
  const reach = (await stage.particlesAsync()).filter(({ x }) => D * x > start && D * x < end);
  const depth = (reach.length * D ** 3) / (width * (end - start));
  return { depth, speed: mean(reach.map(({ vx }) => vx)), manning: manning({ width, depth, slope }) };
}

/** Spills two litres high on the side of a dish that is 1 in 8 there. Gives the share that ends in its lowest part. */
export async function hollow({ seconds = 8 } = {}) {
  const stage = await stageAsync({ ground: false });
  const dish = CreateGround("dish", { width: 3, height: 3, subdivisions: 40, updatable: true }, stage.scene);
  const heightAt = (x, z) => (x * x + z * z) / 8;
  dish.updateMeshPositions((positions) => {
    for (let i = 0; i < positions.length; i += 3) positions[i + 1] = heightAt(positions[i], positions[i + 2]);
  });
  dish.position.set(0.5, -heightAt(0.5, 0) - 0.01, 0);
  stage.world.addCollider(dish);
  addSpill(stage);
  await stage.world.simulateAsync(seconds);
  const particles = await stage.particlesAsync();
  const radii = particles.map(({ x, z }) => Math.hypot(D * x - 0.5, D * z));
  // A level pool of volume V in this dish has the radius (16V/π)^¼.
  return { radius: quantile(radii, 0.9), pool: ((16 * particles.length * D ** 3) / Math.PI) ** (1 / 4) };
}

/** Lays one particle on a slope. Gives how far it has gone after two seconds. */
export async function dropOnSlope({ slope }) {
  const stage = await stageAsync({ ground: false, capacity: 64 });
  const plate = stage.box([400, 2, 20], [0, 0.5 - 1.5 * Math.hypot(1, slope), 0]);
  plate.rotationQuaternion = Quaternion.RotationAxis(Vector3.Forward(), -Math.atan(slope));
  stage.withBody(plate, "BOX", 0);
  stage.world.addVolume({ substance: Substance.Water, shape: block(1, 1, 1) });
  await stage.world.simulateAsync(2);
  return D * (await stage.particlesAsync())[0].x;
}
