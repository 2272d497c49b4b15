import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, preview } from "vite";
import config from "../../tools/vite.config.js";
import { launchAsync } from "../../tools/browsers/chromium.js";

/** Builds the tests' page, serves it on the loopback address, and starts browsers for it. */
export async function startSiteAsync(browserCount = 1) {
  const outDir = mkdtempSync(join(tmpdir(), "silt-page-"));
  const options = {
    ...config,
    configFile: false,
    logLevel: "error",
    root: fileURLToPath(new URL("../page", import.meta.url)),
    build: {
      outDir,
      minify: false,
      reportCompressedSize: false,
      rolldownOptions: { output: { codeSplitting: false } },
    },
    preview: { host: "127.0.0.1", port: 0 },
  };
  await build(options);
  const server = await preview(options);
  const url = server.resolvedUrls.local[0];
  const browsers = await Promise.all(Array.from({ length: browserCount }, () => launchAsync(url)));
  const closeAsync = async () => {
    await Promise.all(browsers.map((browser) => browser.close()));
    await server.close();
    rmSync(outDir, { recursive: true });
  };
  return { url, browsers, closeAsync };
}
