import { CreateGround, Vector3 } from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { block, stageAsync } from "../page/stage.js";
import { quantile } from "../support/statistics.js";

/** Times the baking of a wavy sheet, as a median of five, and marks each in the page's trace. */
export async function benchmarkBake({ triangles }) {
  const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
  // A mesh goes to the GPU only when there is material near it.
  stage.world.gravity = Vector3.Zero();
  stage.world.addVolume({ substance: Substance.Water, shape: block(1, 1, 1, [0, 1, 0]) });
  await stage.world.simulateAsync(1 / 60);
  const trials = [];
  for (let trial = 0; trial < 5; trial++) {
    const mesh = CreateGround("sheet", { subdivisions: Math.round(Math.sqrt(triangles / 2)) }, stage.scene);
    const positions = Float32Array.from(mesh.getVerticesData("position"));
    for (let i = 0; i < positions.length; i += 3)
      positions[i + 1] = 0.02 * Math.sin(20 * positions[i] * positions[i + 2]);
    mesh.setVerticesData("position", positions);
    await stage.world.simulateAsync(1 / 600);

    const { startTime } = performance.mark("start");
    stage.world.addCollider(mesh);
    await stage.world.simulateAsync(1 / 600);
    trials.push(performance.mark("end").startTime - startTime);
    // Making the next mesh must not share a task with this bake.
    await new Promise((resolve) => setTimeout(resolve));
    mesh.dispose();
  }
  stage.scene.dispose();
  return { triangles, milliseconds: quantile(trials, 0.5) };
}
