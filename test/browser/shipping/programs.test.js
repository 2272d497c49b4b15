// Each demo as the gallery copies it, in an app outside the repository.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { openPageAsync } from "../../../tools/browsers/page.js";
import { programOf } from "../../../tools/gallery/program.js";
import { sceneFiles } from "../../../tools/gallery/scenes.js";
import { serveAppAsync, writeApp } from "../../support/app.js";
import { SLOW, useBrowser } from "../../support/page.js";
import { changedPixels, Visitor } from "../../support/visitor.js";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const IDS = [...sceneFiles().keys()];
/** As strict as those of Vite's vanilla-ts template. */
const COMPILER_OPTIONS = {
  target: "ES2022",
  module: "ESNext",
  moduleResolution: "bundler",
  lib: ["ES2022", "DOM", "DOM.Iterable"],
  types: [join(root, "node_modules/vite/client")],
  paths: { "babylonjs-silt": [join(root, "plugin/index.ts")] },
  strict: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noUncheckedSideEffectImports: true,
  skipLibCheck: true,
};

const browser = useBrowser();

test("every program imports only the packages that it says to install, and holds the models that it loads", () => {
  for (const id of IDS) {
    const { text } = programOf(id);
    const installed = /npm install (.*)/.exec(text)[1].split(" ");
    const imported = ts.preProcessFile(text).importedFiles.map(({ fileName }) => /^(@.*?\/)?[^/]*/.exec(fileName)[0]);
    expect(new Set(imported), id).toEqual(new Set(installed));
    expect(text, id).not.toContain("import.meta");
    for (const [, name] of text.matchAll(/loadAsync\("(.*?)"/g)) expect(text, id).toContain(`"${name}": "H4sI`);
  }
});

test("every program type-checks by itself", SLOW, () => {
  const folder = writeApp(Object.fromEntries(IDS.map((id) => [`${id}.ts`, programOf(id).text])));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const paths = IDS.map((id) => join(folder, `${id}.ts`));
  const { options, errors } = ts.convertCompilerOptionsFromJson(COMPILER_OPTIONS, folder);
  const program = ts.createProgram(paths, options);
  const problems = paths
    .map((path) => program.getSourceFile(path))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
  expect(ts.formatDiagnostics([...errors, ...problems].slice(0, 5), ts.createCompilerHost(options))).toBe("");
});

test.each([
  ["dam-break", []],
  ["sandbox", ["Pour", "Dig", "Throw", "Look"]],
])("the program of %s runs by itself, and its material is drawn", SLOW, async (id, buttons) => {
  const app = await serveAppAsync(programOf(id).text);
  const { page, problems } = await openPageAsync(browser(), app.url);
  onTestFinished(() => page.close().then(app.closeAsync));
  await expect
    .poll(async () => problems.length > 0 || page.evaluate("window.world?.stats.time > 0.05"), { timeout: 300_000 })
    .toBe(true);
  expect(problems.slice(0, 3)).toEqual([]);
  expect(await page.$$eval("button", (all) => all.map(({ textContent }) => textContent))).toEqual(buttons);

  await page.evaluate(() => {
    const { world, scene } = window;
    scene.getEngine().stopRenderLoop();
    world.paused = true;
    window.gallery = { player: { playing: { world, stage: { scene } } } };
  });
  const visitor = new Visitor(page);
  const full = await visitor.lookAsync();
  await visitor.askAsync(({ world }) => world.reset());
  expect(changedPixels(full, await visitor.lookAsync()).length).toBeGreaterThan(200);
  expect(problems.slice(0, 3)).toEqual([]);
});
