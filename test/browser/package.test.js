import { execSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { createServer } from "vite";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { openPageAsync } from "../../tools/chromium.js";
import { useBrowser, usePage } from "../support/page.js";

const browser = useBrowser();
const run = usePage();
const root = fileURLToPath(new URL("../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "silt-package-"));
const sh = (command, cwd) => execSync(command, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
afterAll(() => rmSync(scratch, { recursive: true }));

function tarball() {
  sh(`npm pack --pack-destination "${scratch}"`, root);
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(".tgz")),
  );
}

/** A repository of the working tree as it stands, committed or not. */
function gitUrl() {
  const repo = join(scratch, "repo");
  const isSource = (path) => !["node_modules", "dist", ".git", ".cache"].includes(basename(path));
  cpSync(root, repo, { recursive: true, filter: isSource });
  sh("git init --quiet && git add --all", repo);
  sh(
    "git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet --message test",
    repo,
  );
  return `git+${pathToFileURL(repo)}`;
}

/** The README's first example, in an app that has only a scene to offer it. */
function program() {
  const example = /```ts\n(.*?)```/s.exec(readFileSync(join(root, "README.md"), "utf8"))[1];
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
    ${example}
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

function installInApp(source) {
  const app = join(scratch, source.name);
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), JSON.stringify({ private: true, type: "module" }));
  writeFileSync(join(app, "main.ts"), program());
  writeFileSync(
    join(app, "index.html"),
    '<link rel="icon" href="data:,"><canvas></canvas><script type="module" src="main.ts"></script>',
  );
  const { version } = JSON.parse(readFileSync(join(root, "node_modules/@babylonjs/core/package.json")));
  sh(`npm install --prefer-offline --no-audit @babylonjs/core@${version} "${source()}"`, app);
  return app;
}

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

const installed = (file, app = "tarball") =>
  readFileSync(join(scratch, app, "node_modules/babylonjs-silt", file), "utf8");

test("a git URL installs the same files", () => {
  installInApp(gitUrl);
  for (const file of ["dist/index.js", "dist/index.d.ts", "dist/silt.js"])
    expect(installed(file, "gitUrl") === installed(file), file).toBe(true);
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
