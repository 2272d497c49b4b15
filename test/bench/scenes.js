// The benchmark's scenes. They are in metres, and as far as they can be they are that of the peer.

import * as B from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { D, stageAsync } from "../page/stage.js";

export const SPACING = 0.035;
/** From this scene's spacings to those in which a stage lays things out. */
const scaled = (lengths) => lengths.map((length) => (length * SPACING) / D);
const metres = (...lengths) => new B.Vector3(...lengths).scale(SPACING);

function fill({ world }, substance, [width, height, depth], [x, z, bottom = 0] = [0, 0]) {
  const shape = { type: "box", center: metres(x, bottom + height / 2, z), size: metres(width, height, depth) };
  world.addVolume({ substance: Substance[substance], shape });
}

/** Sand has all its grains moved, and water no whitewater. */
function emptyAsync(substance, options) {
  return stageAsync({ spacing: SPACING, quality: substance === "Sand" ? "medium" : "low", ...options });
}

const MODULES = {
  gas: (stage) => stage.world.addPorousFloor({ node: stage.node([0, 0, 0]), width: 1.4, depth: 1.4, speed: 0.1 }),
  dust: ({ world }) => world.addDust(),
  scalars: ({ world }) => (world.airTemperature = 0),
};

/** 10,108 particles released from one half of a tank 1.4 m square, or `widths` times as many in a wider one. The top half may be of an `upper` substance. */
export async function tankAsync({
  substance,
  upper,
  widths = 1,
  withBox = false,
  extraColliders = 0,
  module,
  ...options
}) {
  const size = [38 * widths, 14, 19];
  const stage = await emptyAsync(substance, { capacity: size[0] * size[1] * size[2], ...options });
  stage.tank(...scaled([size[0] + 2, 100, 40]));
  if (upper) [substance, upper].forEach((each, i) => fill(stage, each, [size[0], 7, size[2]], [0, -9.5, 7 * i]));
  else fill(stage, substance, size, [0, -9.5]);
  if (withBox) stage.box(scaled([8, 8, 8]), scaled([0, 4, 10]), 0.5);
  for (let i = 0; i < extraColliders; i++) {
    const [along, level] = [(i >> 2) % 16, i >> 6];
    const [x, y, z] = [2.5 * along - 19, 0.75 + 3 * level, i & 1 ? 24 : -24];
    stage.box(scaled([1.5, 1.5, 1.5]), scaled(i & 2 ? [x, y, z] : [z, y, x]), level === 0 ? 1 : 0);
  }
  MODULES[module]?.(stage);
  await stage.world.whenReadyAsync();
  return stage;
}

/** Two blocks of 5,000 particles of water on open ground, with their centres some metres apart. */
export async function puddlesAsync({ apart }) {
  const stage = await emptyAsync("Water", { capacity: 10_000, ground: false });
  const ground = B.CreateGround("ground", { width: 3000, height: 100 }, stage.scene);
  new B.PhysicsAggregate(ground, B.PhysicsShapeType.BOX, { mass: 0 }, stage.scene);
  for (const x of [0, apart / SPACING]) fill(stage, "Water", [25, 8, 25], [x, 0]);
  await stage.world.whenReadyAsync();
  return stage;
}

/** A bed of 100,000 particles, ten deep. `dig` starts a blade that goes round and round in one corner. */
export async function bedAsync() {
  const stage = await emptyAsync("Sand", { capacity: 100_000 });
  stage.tank(...scaled([100, 30, 100]));
  const blade = stage.box(scaled([1, 10, 8]), scaled([-40, 11, -36]));
  stage.world.addCollider(blade);
  fill(stage, "Sand", [100, 10, 100]);
  await stage.world.whenReadyAsync();
  const dig = () => {
    let angle = 0;
    stage.scene.onBeforePhysicsObservable.add(() => {
      blade.rotation.y = angle += 4 / 60;
      blade.position = metres(-40 + 4 * Math.sin(angle), 11, -40 + 4 * Math.cos(angle));
    });
  };
  return Object.assign(stage, { dig });
}

/** The particles of a stage, in this scene's spacings. */
export async function placesAsync(stage) {
  return (await stage.particlesAsync()).map(({ x, y, z }) => {
    const [a, b, c] = [x, y, z].map((length) => (length * D) / SPACING);
    return { x: a, y: b, z: c };
  });
}
