// A scene that uses every optional module, for tests of what they share.

import { Substance } from "babylonjs-silt";
import { block, D, stageAsync } from "../page/stage.js";

/** Two tanks: one of dyed water with salt and a jet, and one of hot sand on a porous floor. It is empty until `fill`. */
export async function busyStageAsync(options) {
  const stage = await stageAsync({ capacity: 512, physics: false, grainsPerParticle: 4, ...options });
  const { world } = stage;
  world.addCollider(stage.box([40, 2, 40], [0, -1, 0]), { temperature: 50 });
  for (const x of [-6, 0, 6]) world.addCollider(stage.box([2, 12, 8], [x, 6, 0]));
  for (const z of [-3, 3]) world.addCollider(stage.box([14, 12, 2], [0, 6, z]));
  const jet = world.addAirJet({ node: stage.node([-3, 0, 0]), radius: D, speed: 1 });
  const floor = world.addPorousFloor({ node: stage.node([3, 0, 0]), width: 4 * D, depth: 4 * D, speed: 0.5 });
  const dust = world.addDust({ intensity: 20 });
  const fill = () => {
    world.addVolume({ substance: Substance.Water, shape: block(4, 5, 4, [-3, 0, 0]), dye: "#2040ff" });
    world.addVolume({ substance: Substance.Salt, shape: block(2, 1, 2, [-3, 6, 0]) });
    world.addVolume({ substance: Substance.Sand, shape: block(4, 5, 4, [3, 2, 0]), temperature: 700 });
  };
  const stateAsync = async () => ({
    particles: await stage.particlesAsync(),
    motes: [...(await dust.readAsync()).positions],
    pressure: await floor.readPressureAsync(),
  });
  return Object.assign(stage, { jet, floor, dust, fill, stateAsync });
}
