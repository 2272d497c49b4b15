// Installs the package into empty apps, in a folder that goes when the importing file's tests end.

import { execSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createServer } from "vite";
import { afterAll, expect, onTestFinished } from "vitest";
import { readmeExample } from "./readme.js";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), "silt-package-"));
export const sh = (command, cwd) => execSync(command, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
afterAll(() => rmSync(scratch, { recursive: true }));

/** It is packed once. */
export function tarball() {
  const find = () => readdirSync(scratch).find((name) => name.endsWith(".tgz"));
  if (!find()) sh(`npm pack --pack-destination "${scratch}"`, copyOfTree("packed", true));
  return join(scratch, find());
}

/** Packing builds in place, so two test files that pack at once each need a tree of their own. */
function copyOfTree(name, hasDependencies) {
  const copy = join(scratch, name);
  const isSource = (path) => !["node_modules", "dist", ".git", ".cache"].includes(basename(path));
  cpSync(root, copy, { recursive: true, filter: isSource });
  if (hasDependencies) symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  return copy;
}

/** A repository of the working tree as it stands, committed or not. */
export function gitUrl() {
  const repo = copyOfTree("repo", false);
  sh("git init --quiet && git add --all", repo);
  sh(
    "git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet --message test",
    repo,
  );
  return `git+${pathToFileURL(repo)}`;
}

/** The README's first example, in an app that has only a scene to offer it. */
function program() {
  return `
    import { ArcRotateCamera } from "@babylonjs/core/Cameras/arcRotateCamera.js";
    import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
    import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
    import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
    import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
    import { Scene } from "@babylonjs/core/scene.js";

    const canvas = document.querySelector("canvas")!;
    const engine = new WebGPUEngine(canvas);
    await engine.initAsync();
    const scene = new Scene(engine);
    scene.clearColor.set(1, 1, 1, 1);
    new ArcRotateCamera("camera", -Math.PI / 2, 1.5, 2, Vector3.Zero(), scene);
    new HemisphericLight("light", Vector3.Up(), scene);
    const [center, size] = [new Vector3(-0.3, 0.3, 0), new Vector3(0.2, 0.2, 0.2)];
    const tap = new TransformNode("tap", scene);
    tap.position.set(0.3, 0.5, 0);
    ${readmeExample()}
    engine.runRenderLoop(() => {
      world.paused = world.stats.time > 0.2;
      scene.render();
      const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d")!;
      Object.assign(window, { world });
      engine.onEndFrameObservable.addOnce(() => {
        context.drawImage(canvas, 0, 0);
        const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
        const count = (more: number, less: number) => data.filter((_, i) => i % 4 === 0 && data[i + more] > data[i + less] + 25).length;
        Object.assign(window, { drawn: { sand: count(0, 2), water: count(2, 0) } });
      });
    });`;
}

/** Puts the guide's first scene in an app that `installInApp` made, as it is printed, and exposes its world and ball. */
export function useGuideIn(app) {
  const guide = readFileSync(join(root, "docs/guide.md"), "utf8");
  const blockOf = (language) => new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "s").exec(guide)[1];
  writeFileSync(join(app, "index.html"), blockOf("html"));
  writeFileSync(join(app, "main.ts"), `${blockOf("ts")}\nObject.assign(window, { world, ball });`);
  sh(`npm install --prefer-offline --no-audit @babylonjs/havok@${versionOf("@babylonjs/havok")}`, app);
}

const versionOf = (name) => JSON.parse(readFileSync(join(root, "node_modules", name, "package.json"))).version;

export function installInApp(source) {
  const app = join(scratch, source.name);
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), JSON.stringify({ private: true, type: "module" }));
  writeFileSync(join(app, "main.ts"), program());
  writeFileSync(
    join(app, "index.html"),
    '<link rel="icon" href="data:,"><canvas></canvas><script type="module" src="main.ts"></script>',
  );
  sh(`npm install --prefer-offline --no-audit @babylonjs/core@${versionOf("@babylonjs/core")} "${source()}"`, app);
  return app;
}

/** Serves an app with Vite until the test ends. Gives what `openAsync(url)` does. */
export async function openAppAsync(app, openAsync) {
  const server = await createServer({ root: app, logLevel: "error", server: { host: "127.0.0.1", port: 0 } });
  await server.listen();
  const opened = await openAsync(server.resolvedUrls.local[0]);
  onTestFinished(() => opened.page.close().then(() => server.close()));
  return opened;
}

/** For an app that `installInApp` made. */
export async function expectExampleToRunAsync(app, openAsync) {
  const { page, problems } = await openAppAsync(app, openAsync);
  const isDone = "window.world?.paused && window.drawn?.sand > 100 && window.drawn?.water > 50";
  await expect.poll(async () => problems.length > 0 || page.evaluate(isDone), { timeout: 180_000 }).toBe(true);
  expect(problems.slice(0, 3)).toEqual([]);
  expect(await page.evaluate("world.stats.particleCount")).toBeGreaterThan(1100);
}

export const installed = (file, app = "tarball") =>
  readFileSync(join(scratch, app, "node_modules/babylonjs-silt", file), "utf8");
