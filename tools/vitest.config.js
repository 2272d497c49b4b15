import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { wgsl } from "./wgsl.js";
import { workerSource } from "./worker.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const MINUTE = 60_000;

const project = (name, options) => ({
  plugins: [wgsl(), workerSource()],
  test: { name, root, include: [`test/${name}/*.test.js`], ...options },
});
const inBrowser = (testTimeout) => ({
  globalSetup: "test/support/global-setup.js",
  testTimeout,
  hookTimeout: 5 * MINUTE,
});

export default defineConfig({
  test: {
    root,
    // One software adapter already fills every core.
    fileParallelism: false,
    reporters: ["verbose"],
    projects: [
      project("unit"),
      project("browser", inBrowser(8 * MINUTE)),
      project("validation", inBrowser(60 * MINUTE)),
    ],
  },
});
