import { ShadowGenerator } from "@babylonjs/core";
import { quantile } from "../support/statistics.js";
import { timeBaselineAsync } from "./baseline.js";
import { placesAsync, tankAsync } from "./scenes.js";
import { deviceAsync } from "./speed.js";

/** Times the drawing of a tank in mid-flow at each quality, with shadows, in baseline passes a frame. */
export async function benchmarkDrawing({ substance }) {
  const device = await deviceAsync();
  const stage = await tankAsync({ substance });
  const { world, scene } = stage;
  stage.look([0, 76, -92], [0, 8, 0]);
  for (const mesh of scene.meshes) if (mesh.name === "box") mesh.isVisible = false;
  stage.paint(stage.ground, "#808080");
  new ShadowGenerator(1024, scene.getLightByName("sun"));
  await world.simulateAsync(0.3);
  const baseline = await timeBaselineAsync(device, await placesAsync(stage));
  world.paused = true;

  const timeFramesAsync = async () => {
    await stage.pictureAsync();
    const times = [];
    for (let frame = 0; frame < 3; frame++) {
      await world.simulateAsync(1 / 60);
      const start = performance.now();
      stage.frame();
      await device.queue.onSubmittedWorkDone();
      times.push(performance.now() - start);
    }
    return quantile(times, 0.5) / baseline;
  };
  const rows = [];
  for (const quality of ["low", "medium", "high"]) {
    Object.assign(world, { quality, profiling: false });
    world.profiling = true;
    const frame = await timeFramesAsync();
    const { surface = 0, whitewater = 0 } = world.stats.passTimes;
    rows.push({
      quality,
      frame,
      surface: surface / baseline,
      whitewater: whitewater / baseline,
      bytes: world.stats.memory.drawing,
    });
  }
  world.reset();
  const empty = await timeFramesAsync();
  scene.dispose();
  return rows.map((row) => ({ ...row, substance, draw: row.frame - empty - row.surface }));
}
