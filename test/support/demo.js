import { createServer } from "vite";
import config from "../../tools/vite.config.js";

/** Serves the demo as `npm start` does. */
export async function serveDemoAsync() {
  const server = await createServer({
    ...config,
    configFile: false,
    logLevel: "error",
    server: { ...config.server, port: 0 },
  });
  await server.listen();
  return { url: server.resolvedUrls.local[0], closeAsync: () => server.close() };
}

/** Waits for the demo in a page to load, and stops its render loop so that the caller sets the time. */
export async function takeOverDemoAsync(page) {
  await page.waitForFunction("window.demo", { timeout: 0, polling: 50 });
  await page.evaluate(() => {
    window.demo.scene.getEngine().stopRenderLoop();
    window.demo.world.paused = true;
  });
}

/** Advances the demo to a time, and draws it until every shader that it needs has been compiled. */
export async function showDemoAtAsync(page, time) {
  await page.evaluate(async (time) => {
    const { scene, world } = window.demo;
    const engine = scene.getEngine();
    await world.simulateAsync(Math.max(time - world.stats.time, 0));
    for (let frame = 0; frame < 3; frame++) {
      await new Promise(requestAnimationFrame);
      engine.beginFrame();
      scene.render();
      engine.endFrame();
      await Promise.all([scene.whenReadyAsync(), engine._device.queue.onSubmittedWorkDone()]);
    }
  }, time);
}
