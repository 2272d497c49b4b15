import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { openPageAsync } from "../../tools/chromium.js";
import { installed, installInApp, root, scratch, sh, tarball } from "../support/package.js";
import { useBrowser, usePage } from "../support/page.js";

const browser = useBrowser();
const run = usePage();

test("the packed tarball installs into an empty Vite app, where the README's example runs", async () => {
  const app = installInApp(tarball);
  expect(existsSync(join(app, "node_modules/@babylonjs/havok"))).toBe(false);

  const tsc = join(root, "node_modules/typescript/bin/tsc");
  sh(`node "${tsc}" --noEmit --strict --skipLibCheck --target es2022 --module preserve main.ts`, app);
  const exported = sh(`node -e "import('babylonjs-silt').then((silt) => console.log(Object.keys(silt).join()))"`, app);
  expect(exported.trim()).toBe("SiltError,SiltWorld,Substance");

  const server = await (
    await createServer({ root: app, logLevel: "error", server: { host: "127.0.0.1", port: 0 } })
  ).listen();
  const { page, problems } = await openPageAsync(browser(), server.resolvedUrls.local[0]);
  onTestFinished(() => page.close().then(() => server.close()));
  const isDone = "window.world?.paused && window.drawn?.sand > 100 && window.drawn?.water > 50";
  await expect.poll(async () => problems.length > 0 || page.evaluate(isDone), { timeout: 120_000 }).toBe(true);
  expect(problems.slice(0, 3)).toEqual([]);
  expect(await page.evaluate("world.stats.particleCount")).toBeGreaterThan(1100);
});

test("the tests run on the oldest minor version of Babylon that the package admits", () => {
  const { version } = JSON.parse(readFileSync(join(root, "node_modules/@babylonjs/core/package.json")));
  expect(JSON.parse(installed("package.json")).peerDependencies["@babylonjs/core"]).toBe(
    `^${version.replace(/\d+$/, 0)}`,
  );
});

test("it imports only single files of Babylon, is under 100 kB gzipped, and touches no global", () => {
  const imports = installed("dist/index.js").match(/^import .*/gm);
  expect(imports.filter((line) => !/'@babylonjs\/core\/[\w/.]+(?<!index)\.js';$/.test(line))).toEqual([]);
  expect(gzipSync(installed("dist/silt.js")).length).toBeLessThan(100_000);
  const names = "Object.getOwnPropertyNames(globalThis)";
  const script = `const before = ${names}; import('babylonjs-silt').then(() => console.log(${names}.length - before.length))`;
  expect(sh(`node -e "${script}"`, join(scratch, "tarball")).trim()).toBe("0");
});

test("its script-tag build runs on Babylon's global", async () => {
  const pixels = await run(async ({ stageAsync, block, B }, script) => {
    const { SiltWorld, Substance } = new Function("BABYLON", `${script}; return SILT;`)(B);
    const stage = await stageAsync({ physics: false });
    stage.world.dispose();
    stage.world = await SiltWorld.CreateAsync(stage.scene, { capacity: 1024, quality: "low" });
    stage.look([0, 3, -30], [0, 3, 0]);
    stage.scene.clearColor.set(1, 1, 1, 1);
    stage.world.addVolume({ substance: Substance.Sand, shape: block(6, 6, 6, [-5, 0, 0]) });
    stage.world.addVolume({ substance: Substance.Water, shape: block(6, 6, 6, [5, 0, 0]) });
    const picture = await stage.pictureAsync();
    return [picture(-5, 3, 0), picture(5, 3, 0)];
  }, installed("dist/silt.js"));
  expect(pixels.map(([r, , b]) => (r > b + 10 ? "sand" : b > r + 10 ? "water" : "nothing"))).toEqual(["sand", "water"]);
});
