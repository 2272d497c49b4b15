// Apps of one file, outside the repository. They can import Babylon's packages, and Silt from its sources.

import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, preview } from "vite";
import config from "../../tools/vite.config.js";

const BABYLON = fileURLToPath(new URL("../../node_modules/@babylonjs", import.meta.url));
const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="main.ts"></script>';

/** Returns a new folder, which the caller removes. `files` has the text of each by its name. */
export function writeApp(files) {
  const folder = mkdtempSync(join(tmpdir(), "silt-app-"));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(BABYLON, join(folder, "node_modules/@babylonjs"), "junction");
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

/** Builds some TypeScript as the only script of an empty page, and serves that on the loopback address. */
export async function serveAppAsync(main) {
  const options = {
    root: writeApp({ "index.html": PAGE, "main.ts": main }),
    configFile: false,
    logLevel: "error",
    plugins: config.plugins,
    resolve: config.resolve,
    build: { minify: false, reportCompressedSize: false, rolldownOptions: { output: { codeSplitting: false } } },
    preview: { host: "127.0.0.1", port: 0 },
  };
  await build(options);
  const server = await preview(options);
  const closeAsync = async () => {
    await server.close();
    rmSync(options.root, { recursive: true });
  };
  return { url: server.resolvedUrls.local[0], closeAsync };
}
