// Compiles every TypeScript example in the README and the docs, against the built declarations.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

/** What an example may use without saying where it came from. */
const GIVENS = `
  import type * as B from "@babylonjs/core";
  import type * as Silt from "babylonjs-silt";
  declare global {
    const SiltWorld: typeof Silt.SiltWorld, Substance: typeof Silt.Substance, Vector3: typeof B.Vector3;
    const scene: B.Scene, camera: B.Camera, world: Silt.SiltWorld, collider: Silt.Collider, emitter: Silt.Emitter;
    const center: B.Vector3, size: B.Vector3, shape: Silt.Shape;
    const tap: B.Mesh, truck: B.Mesh, bucket: B.Mesh, shovel: B.Mesh, stone: B.Mesh, boat: B.Mesh;
    const mirror: B.MirrorTexture;
    const bedFloor: B.TransformNode, nozzle: B.TransformNode;
  }`;

// Beside the demos' scenes, so that the gallery's example finds its neighbours.
const folder = "demos/scenes/.examples";
const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => /\.md$/.test(name) && name !== "api.md")
    .map((name) => `docs/${name}`),
];
const examples = pages.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/```ts\r?\n(.*?)```/gs)].map(([, code], i) => [
    `${page.replace(/\W/g, "-")}-${i + 1}.ts`,
    code,
  ]),
);

mkdirSync(folder, { recursive: true });
const files = [["givens.ts", GIVENS], ...examples].map(([name, code]) => {
  writeFileSync(join(folder, name), `${code}\nexport {};\n`);
  return join(folder, name);
});
const { options } = ts.parseJsonConfigFileContent(
  ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
  ts.sys,
  process.cwd(),
);
const program = ts.createProgram(files, {
  ...options,
  noUnusedLocals: false,
  paths: { "babylonjs-silt": ["./dist/index.d.ts"] },
});
const problems = ts.getPreEmitDiagnostics(program);
rmSync(folder, { recursive: true });
if (problems.length > 0) throw new Error(ts.formatDiagnostics(problems, ts.createCompilerHost(options)));
console.log(`${examples.length} examples compile.`);
