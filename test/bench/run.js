// Runs the benchmark and prints it. With --publish, also writes it to docs/performance.md.

import { cpus } from "node:os";
import { openPageAsync } from "../../tools/chromium.js";
import { percent, publishAsync, table } from "../support/report.js";
import { startSiteAsync } from "../support/site.js";
import { withLongestTaskAsync } from "./tasks.js";

const SCENES = {
  Water: { substance: "Water" },
  "Water and a box": { substance: "Water", withBox: true },
  Sand: { substance: "Sand" },
  "Sand and 256 colliders": { substance: "Sand", extraColliders: 251 },
};

const site = await startSiteAsync();
const { page, problems } = await openPageAsync(site.browser, site.url, { width: 640, height: 360 });
const results = {};
for (const [name, scene] of Object.entries(SCENES)) {
  console.log(`Timing: ${name}`);
  results[name] = await page.evaluate((scene) => window.kit.benchmark(scene), scene);
}
const drawings = [];
for (const substance of ["Sand", "Water"]) {
  console.log(`Drawing: ${substance}`);
  drawings.push(...(await page.evaluate((input) => window.kit.benchmarkDrawing(input), { substance })));
}
const bakes = [];
for (const triangles of [1000, 100_000])
  bakes.push(
    await withLongestTaskAsync(page, () => page.evaluate((input) => window.kit.benchmarkBake(input), { triangles })),
  );
await site.closeAsync();
if (problems.length > 0) throw new Error(problems.join("\n"));

const totals = Object.entries(results).map(([name, result]) => ({
  Scene: name,
  "Baseline passes for each simulated second": result.cost.toFixed(0),
  Substeps: result.substeps.toFixed(1),
  Compression: percent(result.compression),
  "Bytes a particle": result.bytesPerParticle.toFixed(0),
  "Bytes a grain": result.bytesPerGrain || "",
}));
const kernels = [...new Set(Object.values(results).flatMap((result) => result.kernels.map(({ name }) => name)))];
const passes = kernels.map((kernel) => {
  const cells = Object.entries(results).map(([name, result]) => {
    const found = result.kernels.find(({ name }) => name === kernel);
    return [name, found ? `${found.perFrame.toFixed(1)} × ${found.perPass.toFixed(2)}` : ""];
  });
  return { Pass: `\`${kernel}\``, ...Object.fromEntries(cells) };
});
const { adapter, baseline } = results.Water;
const blocks = [
  `Adapter: ${adapter}, on ${cpus().length} cores of ${cpus()[0].model.trim()}. One baseline pass took ${baseline.toFixed(2)} ms.`,
  table(totals),
  ...(passes.length > 0
    ? ["Dispatches in a frame × the cost of one, in baseline passes:", table(passes)]
    : ["This adapter has no timestamp queries, so passes were not timed."]),
  "Drawing one frame, in baseline passes:",
  table(
    drawings.map(({ substance, quality, draw, surface, whitewater, bytes }) => ({
      Substance: substance,
      Quality: quality,
      Draw: draw.toFixed(1),
      "Build the mesh": surface ? surface.toFixed(1) : "",
      Whitewater: whitewater ? whitewater.toFixed(1) : "",
      Memory: bytes ? `${(bytes / 1e6).toFixed(1)} MB` : "",
    })),
  ),
  table(
    bakes.map(({ triangles, milliseconds, onClock, onProcessor }) => ({
      "Triangles baked": triangles.toLocaleString("en"),
      "Time, over that for 1,000": (milliseconds / bakes[0].milliseconds).toFixed(1),
      "Longest task": `${onClock.toFixed(1)} ms`,
      "On the processor": `${onProcessor.toFixed(1)} ms`,
    })),
  ),
];
console.log(`\n${blocks.join("\n\n")}`);
if (process.argv.includes("--publish")) await publishAsync("performance.md", "bench", ...blocks);
