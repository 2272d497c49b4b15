// Experiments on sand, run in the page. Lengths are in spacings.

import { Substance } from "babylonjs-silt";
import { at, block, D, G, stageAsync } from "../page/stage.js";
import { max, mean, movements, slope } from "../support/statistics.js";

const radiusOf = ({ x, z }) => Math.hypot(x, z);

/** Pours a pile from a little above where its top will be, measures its slope, and then leaves it alone. */
export async function pile({ reposeDegrees, count = 2500, restSeconds = 0, seed = 0, hasAir = false }) {
  const stage = await stageAsync({ seed });
  const { world } = stage;
  if (hasAir) world.addPorousFloor({ node: stage.node([0, 0, 0]), width: 40 * D, depth: 40 * D, speed: 0 });
  const height = Math.cbrt((3 * count * Math.tan((reposeDegrees * Math.PI) / 180) ** 2) / Math.PI);
  const [radius, speed] = [1.5, 0.8];
  const substance = Substance.Granular({ reposeDegrees });
  const emitter = world.addEmitter({ substance, node: stage.node([0, height + 4, 0]), radius: radius * D, speed });
  await world.simulateAsync((count * D) / (Math.PI * radius ** 2 * speed));
  emitter.dispose();
  await world.simulateAsync(1.5);

  const settled = await stage.particlesAsync();
  const surface = surfaceOf(settled);
  const top = max(surface.map(([, y]) => y));
  const flank = surface.filter(([, y]) => y > 0.2 * top && y < 0.8 * top);
  await world.simulateAsync(restSeconds);
  return {
    count: settled.length,
    degrees: (Math.atan(-slope(flank)) * 180) / Math.PI,
    creep: mean(movements(settled, await stage.particlesAsync())),
    profile: surface,
  };
}

/** The mean height of the highest particles in each ring around the axis, as [radius, height]. */
function surfaceOf(particles) {
  const highest = new Map();
  for (const particle of particles) {
    const column = `${Math.floor(particle.x / 1.5)},${Math.floor(particle.z / 1.5)}`;
    if (!(highest.get(column)?.y > particle.y)) highest.set(column, particle);
  }
  const rings = [];
  for (const particle of highest.values()) (rings[Math.floor(radiusOf(particle))] ??= []).push(particle);
  return rings.filter(Boolean).map((ring) => [mean(ring.map(radiusOf)), mean(ring.map(({ y }) => y))]);
}

/** Releases a cylinder of 30° sand. Its edge is the mean, over 16 directions, of how far the sand reaches. */
export async function collapse({ aspect, radius }) {
  const stage = await stageAsync();
  const height = aspect * radius;
  const shape = { type: "cylinder", center: at(0, height / 2, 0), radius: radius * D, height: height * D };
  stage.world.addVolume({ substance: Substance.Granular({ reposeDegrees: 30 }), shape });
  await stage.world.simulateAsync(1.5);

  const particles = await stage.particlesAsync();
  const reaches = new Array(16).fill(0);
  for (const particle of particles) {
    const sector = Math.floor(16 * (Math.atan2(particle.z, particle.x) / (2 * Math.PI) + 1)) % 16;
    reaches[sector] = Math.max(reaches[sector], radiusOf(particle));
  }
  return {
    count: particles.length,
    runOut: (mean(reaches) + 0.5 - radius) / radius,
    lube: aspect < 1.7 ? 1.24 * aspect : 1.6 * Math.sqrt(aspect),
    maxSpeed: max(particles.map(({ speed }) => speed)),
    profile: surfaceOf(particles),
  };
}

/** Collapses a block of sand over a ball and against a wall, and looks at where its grains end up. */
export async function grainsAfterCollapse({ size = 14 } = {}) {
  const stage = await stageAsync({ quality: "medium" });
  const ball = { x: size / 2 + 4, y: 0, z: 0 };
  const wallX = -size / 2 - 2;
  stage.ball(6, [ball.x, ball.y, ball.z], 0);
  stage.world.addCollider(stage.box([2, 20, 60], [wallX - 1, 10, 0]));
  stage.world.addVolume({ substance: Substance.Sand, shape: block(size, size, size) });
  await stage.world.simulateAsync(2.5);

  const particles = await stage.particlesAsync();
  const grains = await stage.grainsAsync();
  const overBall = ({ x, y, z }) => Math.hypot(x - ball.x, y - ball.y, z - ball.z) - 3;
  const overColliders = (point) => Math.min(point.y, point.x - wallX, overBall(point));
  const counts = interiorCellCounts(particles, grains, overColliders);
  const average = mean(counts);
  const nearest = nearestParticleFinder(particles);

  await stage.world.simulateAsync(1);
  const moved = movements(grains, await stage.grainsAsync());
  return {
    particles: particles.length,
    grains: grains.length,
    cells: counts.length,
    unevenness: max(counts.map((count) => Math.abs(count / average - 1))),
    inside: grains.filter((grain) => overColliders(grain) < 0).length / grains.length,
    hanging: grains.filter((grain) => overColliders(grain) > 0.5 && nearest(grain) > 1.25).length / grains.length,
    meanMovement: mean(moved),
    maxMovement: max(moved),
  };
}

/** Counts grains in each cell, two spacings wide, that is a spacing clear of the surface and of every collider. */
function interiorCellCounts(particles, grains, overColliders) {
  const counts = new Map();
  for (const { x, y, z } of grains) {
    const cell = [x, y - 1, z].map((value) => Math.floor(value / 2)).join();
    counts.set(cell, (counts.get(cell) ?? 0) + 1);
  }
  const heightAt = (x, z) => max(particles.filter((p) => Math.hypot(p.x - x, p.z - z) < 1).map(({ y }) => y));
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => [bits & 1, (bits >> 1) & 1, bits >> 2]);
  return [...counts].flatMap(([cell, count]) => {
    const [i, j, k] = cell.split(",").map(Number);
    const isInterior = corners.every(([a, b, c]) => {
      const corner = { x: 2 * (i + a), y: 2 * (j + b) + 1, z: 2 * (k + c) };
      return overColliders(corner) >= 1 && heightAt(corner.x, corner.z) + 0.5 >= corner.y + 1;
    });
    return isInterior ? [count] : [];
  });
}

/** Gives the distance from a point to the nearest particle, if that is under two spacings. */
function nearestParticleFinder(particles) {
  const keyOf = (x, z) => `${Math.floor(x / 2)},${Math.floor(z / 2)}`;
  const columns = new Map();
  for (const particle of particles) {
    for (const dx of [-2, 0, 2]) {
      for (const dz of [-2, 0, 2]) {
        const key = keyOf(particle.x + dx, particle.z + dz);
        columns.set(key, [...(columns.get(key) ?? []), particle]);
      }
    }
  }
  return ({ x, y, z }) =>
    (columns.get(keyOf(x, z)) ?? []).reduce((least, p) => Math.min(least, Math.hypot(p.x - x, p.y - y, p.z - z)), 2);
}

/** Drops a ball on a bed of sand in live frames. */
export async function ballOnSand({ delay, density = 2.5, drop = 15, width = 18, depth = 9, seconds = 2 }) {
  const stage = await stageAsync();
  const diameter = 6;
  stage.tank(width, 20, width);
  stage.world.addVolume({ substance: Substance.Sand, shape: block(width, depth, width) });
  await stage.world.simulateAsync(0.3);
  const before = surfaceOf(await stage.particlesAsync());

  const ball = stage.ball(diameter, [0, depth + drop + diameter / 2, 0], density);
  const path = [];
  await stage.liveAsync(seconds, { delay, onFrame: (time) => path.push([time, ball.position.scale(1 / D)]) });
  const after = surfaceOf(await stage.particlesAsync());
  const end = path.at(-1)[1];
  const bed = mean(before.map(([, y]) => y));
  const sunk = depth + diameter / 2 - end.y;
  return {
    sunk,
    uehara:
      (0.14 / Math.tan((34 * Math.PI) / 180)) * Math.sqrt(density / 1.5) * diameter ** (2 / 3) * Math.cbrt(drop + sunk),
    rim: max(after.map(([, y]) => y)) - bed,
    wander: max(path.filter(([time]) => time > seconds - 0.5).map(([, position]) => position.subtract(end).length())),
    speed: ball.physicsBody.getLinearVelocity().length() / Math.sqrt(G * D),
    heights: path.map(([time, { y }]) => [time, y]),
  };
}
