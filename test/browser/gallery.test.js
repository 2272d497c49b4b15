import { expect, onTestFinished, test } from "vitest";
import { openPageAsync } from "../../tools/chromium.js";
import { serveDemoAsync, showDemoAtAsync, takeOverDemoAsync } from "../support/demo.js";
import { useBrowser } from "../support/page.js";

const browser = useBrowser();

test("the demo's truck tips its sand, its crate floats and its stone sinks", async () => {
  const server = await serveDemoAsync();
  const { page, problems } = await openPageAsync(browser(), `${server.url}?spacing=0.045`);
  onTestFinished(() => page.close().then(server.closeAsync));
  await takeOverDemoAsync(page);

  const lookAsync = () =>
    page.evaluate(async () => {
      const { scene, world } = window.demo;
      const { positions } = await world.readGrainsAsync();
      const heights = positions.filter((_, i) => i % 3 === 1);
      const [crate, stone] = ["crate", "stone"].map((name) => scene.getMeshByName(name).position.y);
      return {
        grains: heights.length,
        unloaded: heights.filter((y) => y < 0.25).length / heights.length,
        crate,
        stone,
      };
    });
  await showDemoAtAsync(page, 0.4);
  const loaded = await lookAsync();
  await showDemoAtAsync(page, 4);
  const tipped = await lookAsync();

  expect(loaded.unloaded).toBeLessThan(0.02);
  expect(tipped.unloaded).toBeGreaterThan(0.95);
  expect(tipped.grains).toBe(loaded.grains);
  // The water is 0.2 m deep.
  expect(tipped.crate).toBeGreaterThan(0.18);
  expect(tipped.stone).toBeLessThan(0.1);
  expect(problems).toEqual([]);
});
