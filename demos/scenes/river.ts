import { TransformNode, Vector3 } from "@babylonjs/core";
import { SiltWorld, Substance } from "babylonjs-silt";
import type { Demo } from "../demo.js";

const TERRACES = 3;
const STEP = 0.04;

export default {
  title: "River",
  hint: "A stream soaks the slope, slowly deepens its bed, and drops the sand lower down.",
  spacing: { gpu: 0.013, software: 0.033 },

  async createAsync(stage, options) {
    const world = await SiltWorld.CreateAsync(stage.scene, options);
    stage.frame(new Vector3(0, 0.08, 0), 1.6, 0.75, 0.6);
    stage.fix((await stage.loadAsync("sandbox")).root);

    // Two banks and a bed between them, in steps that dry sand cannot keep. They settle into a shallow valley.
    for (let level = 0; level <= TERRACES; level++) {
      for (const z of [-0.25, 0, 0.25]) {
        const length = 0.24 * (TERRACES - level + (z === 0 ? 0 : 1.3));
        const center = new Vector3(length / 2 - 0.55, (level + 0.5) * STEP, z);
        const size = new Vector3(length, STEP, z === 0 ? 0.2 : 0.3);
        if (length > 0)
          world.addVolume({ substance: stage.substance ?? Substance.Sand, shape: { type: "box", center, size } });
      }
    }

    const spring = new TransformNode("spring", stage.scene);
    spring.position.set(-0.5, 0.17, 0);
    spring.rotation.z = 1.45;
    const stream = world.addEmitter({ substance: Substance.Water, node: spring, radius: 0.04, speed: 1.4 });
    world.addDrain({ shape: { type: "box", center: new Vector3(0.55, 0.1, 0), size: new Vector3(0.08, 0.2, 0.8) } });

    const flow = stage.controls.choice(["Stream", "Flood", "Dry"]);
    stage.onStep(world, () => {
      stream.speed = { Stream: 1.4, Flood: 2.2, Dry: 0 }[flow()];
      world.dryingRate = flow() === "Dry" ? 0.05 : 0;
    });
    return world;
  },
} satisfies Demo;
