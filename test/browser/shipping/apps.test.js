import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { preview } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { openPageAsync } from "../../../tools/browsers/page.js";
import { expectWithin } from "../../support/criteria.js";
import { openAppAsync, root, scratch, sh, tarball } from "../../support/package.js";
import { SLOW, useBrowser } from "../../support/page.js";

const browser = useBrowser();
const { peerDependencies } = JSON.parse(readFileSync(join(root, "package.json")));
const OLDEST = /[\d.]+/.exec(peerDependencies["@babylonjs/core"])[0];
const ICON = '<!doctype html><link rel="icon" href="data:,">';

function installApp(name, packages) {
  const app = join(scratch, name);
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), JSON.stringify({ private: true, type: "module" }));
  sh(`npm install --no-audit --strict-peer-deps ${packages} "${tarball()}"`, app);
  return app;
}

test.each([OLDEST, "9"])("beside Babylon %s, a webpack app runs on both engines", SLOW, async (version) => {
  const app = installApp(version, `@babylonjs/core@${version} @babylonjs/havok webpack@5 webpack-cli@6`);
  copyFileSync(join(root, "test/support/apps/boat.js"), join(app, "main.js"));
  const log = sh(
    "npx webpack ./main.js --mode production --no-optimization-minimize --no-performance --stats errors-warnings",
    app,
  );
  expect(log).not.toMatch(/silt/i);
  writeFileSync(join(app, "dist/index.html"), `${ICON}<body><script src="main.js"></script>`);
  const server = await preview({ root: app, logLevel: "error", preview: { host: "127.0.0.1", port: 0 } });
  const { page, problems } = await openPageAsync(browser(), server.resolvedUrls.local[0]);
  onTestFinished(() => page.close().then(() => server.close()));

  for (const isWebGPU of [true, false]) {
    const result = await page.evaluate((isWebGPU) => window.runAsync(isWebGPU), isWebGPU);
    const { sand, water, shadow, lit } = result;
    expect(problems.slice(0, 3)).toEqual([]);
    expect(result.version.startsWith(version)).toBe(true);
    // It is half as dense as water, and on the floor it would be at 0.03.
    expectWithin(result.height, 0.105, 0.015);
    expect(sand[0]).toBeGreaterThan(sand[2] + 15);
    expect(water[2]).toBeGreaterThan(water[0] + 15);
    expect(shadow[1]).toBeLessThan(0.5 * lit[1]);
  }
});

test("the guide's React component runs in strict mode, which disposes its first world half made", SLOW, async () => {
  const app = installApp("react", "@babylonjs/core@9 react@19 react-dom@19");
  const component = /```tsx\n(.*?)```/s.exec(readFileSync(join(root, "docs/integration.md"), "utf8"))[1];
  const main = `
    import { StrictMode } from "react";
    import { createRoot } from "react-dom/client";
    ${component}
    const create = SiltWorld.CreateAsync;
    const outcomes = [];
    SiltWorld.CreateAsync = (...args) => {
      const made = create(...args);
      made.then((world) => outcomes.push("made") && Object.assign(window, { world }), ({ code }) => outcomes.push(code));
      return made;
    };
    const app = createRoot(document.querySelector("div"));
    app.render(<StrictMode><Sandbox /></StrictMode>);
    Object.assign(window, { app, outcomes });`;
  writeFileSync(join(app, "main.tsx"), main);
  writeFileSync(join(app, "index.html"), `${ICON}<div></div><script type="module" src="main.tsx"></script>`);
  const { page, problems } = await openAppAsync(app, (url) => openPageAsync(browser(), url));
  const isDone = async () => problems.length > 0 || page.evaluate("window.world?.stats.particleCount > 0");
  await expect.poll(isDone, { timeout: 240_000 }).toBe(true);
  expect(await page.evaluate("outcomes")).toEqual(["disposed", "made"]);
  await page.evaluate("app.unmount()");
  expect(await page.evaluate("world.simulateAsync(0).catch(({ code }) => code)")).toBe("disposed");
  expect(problems.slice(0, 3)).toEqual([]);
});
