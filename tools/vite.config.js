import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { programs } from "./gallery/program.js";
import { wgsl } from "./wgsl/plugin.js";
import { workerSource } from "./worker.js";

const inRepo = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export default defineConfig({
  root: inRepo("demos"),
  base: "./",
  publicDir: false,
  cacheDir: inRepo("node_modules/.vite/demos"),
  plugins: [wgsl(), workerSource(), programs()],
  resolve: { alias: { "babylonjs-silt": inRepo("plugin/index.ts") } },
  // Babylon.js comes as one large chunk.
  build: {
    outDir: inRepo("site"),
    emptyOutDir: true,
    chunkSizeWarningLimit: 10_000,
    reportCompressedSize: false,
    rolldownOptions: { input: [inRepo("demos/index.html"), inRepo("demos/benchmark.html")] },
  },
  server: { host: "127.0.0.1", fs: { allow: [inRepo("")] } },
});
