// Prints hashes of a small scene of each feature. A run repeats bit for bit on one adapter, so a change that should
// alter no behaviour must leave them as they were. Names of scenes run those alone.

import { createHash } from "node:crypto";
import { openPageAsync } from "../../tools/browsers/page.js";
import { startSiteAsync } from "../support/site.js";

const hashOf = (value) => createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 12);

const site = await startSiteAsync();
try {
  const { page, problems } = await openPageAsync(site.browsers[0], site.url);
  const asked = process.argv.slice(2);
  for (const name of asked.length > 0 ? asked : await page.evaluate("kit.FEATURE_NAMES")) {
    const { particles, readings, file } = await page.evaluate((name) => window.kit.featureAsync({ name }), name);
    await page.evaluate("kit.closeStages()");
    if (problems.length > 0) throw new Error(problems.join("\n"));
    const hashes = Object.entries({ particles, readings, file }).map(([kind, value]) => `${kind} ${hashOf(value)}`);
    console.log(name.padEnd(20), hashes.join("  "));
  }
} finally {
  await site.closeAsync();
}
