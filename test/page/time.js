// Experiments on the ways in which an app steps its physics, run in the page.

import * as B from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { block, D, stageAsync } from "./stage.js";
import { max, mean, min } from "../support/statistics.js";

/** Returns a function that gives the time since now: as a body that coasts far away finds it, and as the material does. */
export function stopwatch(stage) {
  const ball = stage.ball(2, [0, 5000, 5000], 1);
  ball.physicsBody.setGravityFactor(0);
  ball.physicsBody.setLinearDamping(0);
  ball.physicsBody.setLinearVelocity(B.Vector3.Right());
  const start = stage.world.stats.time;
  return () => {
    const physics = ball.position.x;
    ball.dispose();
    return { physics, material: stage.world.stats.time - start };
  };
}

/** Has physics stepped by hand in one frame of `every`, or in lockstep, or so that it never waits ("hasty"). */
export function stepAs({ scene, world }, mode, every = 1) {
  const engine = scene.getEngine();
  world.slowsPhysics = mode !== "hasty";
  scene.physicsEnabled = mode !== "manual";
  let frames = 0;
  if (mode === "manual")
    scene.onBeforeRenderObservable.add(() => frames++ % every === 0 && scene.getPhysicsEngine()._step(every / 60));
  // The tests share one engine.
  engine._deterministicLockstep = mode === "lockstep";
  scene.onDisposeObservable.add(() => (engine._deterministicLockstep = false));
}

/** A box of 5d, half as dense as water, floats in a tank. Lengths are in spacings. */
export async function floatInApp({ mode, every, hertz = 60, delay = 2, width = 10 }) {
  const stage = await stageAsync();
  const { world } = stage;
  const depth = 7;
  stage.tank(width, 14, width);
  const box = stage.box([5, 5, 5], [0, depth + 0.5, 0], 0.5);
  // It would turn over to float on an edge.
  box.physicsBody.setMassProperties({ ...box.physicsBody.getMassProperties(), inertia: B.Vector3.Zero() });
  world.addVolume({ substance: Substance.Water, shape: block(width, depth, width) });
  await world.simulateAsync(0.1);
  stepAs(stage, mode, every);
  const [elapsed, seconds, heights] = [stopwatch(stage), 3, []];
  const onFrame = (time) => time > 2 && heights.push(box.position.y / D);
  await stage.liveAsync(seconds, { delay, frameTime: () => 1 / hertz, onFrame });
  const level = (world.stats.particleCount + 0.5 * 5 ** 3) / width ** 2;
  return { seconds, ...elapsed(), draught: level - mean(heights) + 2.5, bob: max(heights) - min(heights) };
}
