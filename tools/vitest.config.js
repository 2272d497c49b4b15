import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { wgsl } from "./wgsl/plugin.js";
import { workerSource } from "./worker.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const MINUTE = 60_000;

/** A software adapter leaves a core idle while it compiles a shader or waits for a read, and a second worker uses that. */
const project = (name, options) => ({
  plugins: [wgsl(), workerSource()],
  test: { name, root, include: [`test/${name}/**/*.test.js`], tags: [{ name: "slow" }], maxWorkers: 2, ...options },
});
const inBrowser = (testTimeout) => ({
  globalSetup: "test/support/global-setup.js",
  testTimeout,
  hookTimeout: 5 * MINUTE,
});

export default defineConfig({
  test: {
    root,
    reporters: ["verbose"],
    projects: [
      project("unit"),
      project("browser", inBrowser(8 * MINUTE)),
      // Each file starts a Firefox of its own, beside the Chromium that it is compared with.
      project("firefox", { ...inBrowser(8 * MINUTE), maxWorkers: 1 }),
      // Its tests all write one page.
      project("validation", { ...inBrowser(60 * MINUTE), maxWorkers: 1 }),
    ],
  },
});
