// Experiments on what a machine feels in sand, run in the page. Units are SI.

import * as B from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { bed, crate, hinge, pit, vector, wheel } from "../page/machines.js";
import { G, stageAsync } from "../page/stage.js";
import { mean } from "../support/statistics.js";

/** Sets a plate of 0.24 m on sand 0.18 m deep. Bekker's law has Wong's constants for dry sand. */
export async function plateSinkage({ mass }) {
  const stage = await stageAsync({ spacing: 0.03, grainsPerParticle: 0 });
  pit(stage, Substance.Sand, [0.72, 0.18, 0.72]);
  await stage.world.simulateAsync(0.3);
  const surface = await stage.world.heightAtAsync(0, 0);
  const plate = crate(stage, [0.24, 0.04, 0.24], [0, surface + 0.02, 0], mass);
  await stage.liveAsync(1, { delay: 2 });
  const pressure = (mass * G) / 0.24 ** 2;
  return { sinkage: surface + 0.02 - plate.position.y, bekker: (pressure / (990 / 0.24 + 1528e3)) ** (1 / 1.1) };
}

/**
 * Pushes a smooth, upright blade into sand of 30°, across the whole of a smooth channel. Gives its mean force while it
 * goes from a tenth to three tenths of its depth, and Coulomb's passive force.
 */
export async function bladeForce({ depth }) {
  const [spacing, width, speed] = [0.02, 0.16, 0.05];
  const stage = await stageAsync({ spacing, grainsPerParticle: 0 });
  const { world, scene } = stage;
  const slab = ([width, height, depth], position) =>
    Object.assign(B.CreateBox("slab", { width, height, depth }, scene), { position: vector(...position) });
  const length = 4 * depth;
  for (const side of [-1, 1])
    world.addCollider(slab([2, 1, 0.1], [0, 0.5, side * (width / 2 + 0.05)]), { friction: 0 });
  world.addCollider(slab([0.1, 1, 1], [length + 0.05, 0.5, 0]));
  // The sand beneath the cut goes on behind the blade.
  const base = 2 * spacing;
  const blade = slab([0.2, 1, width + 0.1], [-0.1, base + 0.5, 0]);
  world.addCollider(slab([0.1, base, 1], [-0.15, base / 2, 0]));
  const collider = world.addCollider(blade, { friction: 0 });
  const substance = Substance.Granular({ reposeDegrees: 30 });
  world.addVolume({ substance, shape: bed(length + 0.1, base + depth, width, [(length - 0.1) / 2, 0, 0]) });
  await world.simulateAsync(0.4);

  const forces = [];
  for (let travel = 0; travel < 0.3 * depth; travel += speed / 60) {
    blade.position.x += speed / 60;
    await world.simulateAsync(1 / 60);
    if (travel > 0.1 * depth) forces.push(-collider.force.x);
  }
  return { force: mean(forces), coulomb: 1.5 * substance.density * G * depth ** 2 * width };
}

/** Tows a driven wheel of 300 N over sand of 28°, at a given slip. Gives its pull, over its load. */
export async function wheelPull({ slip }) {
  const [radius, spin, load] = [0.25, 1.6, 300];
  const stage = await stageAsync({ spacing: 0.04, grainsPerParticle: 0 });
  pit(stage, Substance.Granular({ reposeDegrees: 28 }), [1.52, 0.24, 0.56]);
  const tyre = wheel(stage, [-0.35, 0.24 + radius, 0], { radius, width: 0.2, mass: load / G });
  const collider = stage.world.addCollider(tyre, { friction: 1 });
  const carriage = stage.node([0, 0, 0]);
  carriage.position.copyFrom(tyre.position);
  const body = new B.PhysicsBody(carriage, B.PhysicsMotionType.ANIMATED, false, stage.scene);
  const run = hinge(stage, carriage, tyre, tyre.position.asArray(), {});
  run(0, 500);
  await stage.liveAsync(0.3, { delay: 2 });
  run(-spin, 500);
  body.setLinearVelocity(vector(spin * radius * (1 - slip)));
  await stage.liveAsync(0.9, { delay: 2 });
  const pulls = [];
  await stage.liveAsync(0.8, { delay: 2, onFrame: () => pulls.push(collider.force.x / load) });
  return { pull: mean(pulls), sinkage: 0.24 + radius - tyre.position.y };
}
