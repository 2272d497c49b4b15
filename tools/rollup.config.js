import terser from "@rollup/plugin-terser";
import typescript from "@rollup/plugin-typescript";
import { dts } from "rollup-plugin-dts";
import { wgsl } from "./wgsl.js";
import { workerSource } from "./worker.js";

const input = "plugin/index.ts";
const external = /^@babylonjs\//;

const forBundlers = { file: "dist/index.js", format: "es" };
/** For a script tag, after Babylon's own, which puts all of Babylon in one global. */
const forScriptTags = {
  file: "dist/silt.js",
  format: "iife",
  name: "SILT",
  globals: () => "BABYLON",
  plugins: [terser({ ecma: 2022, compress: { passes: 3 } })],
};

export default [
  {
    input,
    external,
    output: [forBundlers, forScriptTags],
    plugins: [
      wgsl(),
      workerSource(),
      typescript({
        include: ["plugin/**/*.ts"],
        filterRoot: ".",
        noEmit: false,
        // `npm run typecheck` does that.
        noCheck: true,
        rootDir: "plugin",
        outDir: "dist",
      }),
    ],
  },
  { input, external, output: { file: "dist/index.d.ts", format: "es" }, plugins: [dts()] },
];
