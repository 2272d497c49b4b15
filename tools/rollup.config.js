import typescript from "@rollup/plugin-typescript";
import { dts } from "rollup-plugin-dts";
import { wgsl } from "./wgsl.js";
import { workerSource } from "./worker.js";

const input = "plugin/index.ts";
const external = /^@babylonjs\//;

export default [
  {
    input,
    external,
    output: { file: "dist/index.js", format: "es" },
    plugins: [
      wgsl(),
      workerSource(),
      typescript({
        include: ["plugin/**/*.ts"],
        filterRoot: ".",
        noEmit: false,
        noEmitOnError: true,
        rootDir: "plugin",
        outDir: "dist",
      }),
    ],
  },
  { input, external, output: { file: "dist/index.d.ts", format: "es" }, plugins: [dts()] },
];
