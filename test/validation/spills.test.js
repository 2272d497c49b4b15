import { test } from "vitest";
import { checkGutter, checkHollow, checkSpill, expectWithin } from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { comparison, percent, publishAsync, summaryRows, table } from "../support/report.js";
import { slugSpeeds } from "../support/saint-venant.js";

const run = usePage();

test("spilt water makes a puddle, and gathers in a hollow", async (context) => {
  const [puddle, gathers] = summaryRows(context, "A spill on a floor", "A spill in a hollow");
  const rows = [];
  for (const spacing of [0.02, 0.01]) {
    const result = await run("spill", { spacing });
    rows.push({
      Spacing: `${100 * spacing} cm`,
      "Nine tenths within": `${result.radius.toFixed(2)} m`,
      Depth: `${(1000 * result.depth).toFixed(1)} mm`,
      "In the largest puddle": percent(result.connected, 0),
      "Dormant by": `${result.restTime} s`,
      Result: puddle(() => checkSpill(result)),
    });
  }
  const hollow = await run((kit) => kit.hollow());
  gathers(() => checkHollow(hollow));
  const gathered = `In the hollow, nine tenths end within ${hollow.radius.toFixed(2)} m of its middle. A level pool would have a radius of ${hollow.pool.toFixed(2)} m.`;
  await publishAsync("validation.md", "spills", table(rows), gathered);
});

test("water in a gutter follows Manning's law", async (context) => {
  const [steady, unsteady] = summaryRows(context, "A gutter: steady flow", "A gutter: a slug");
  const rows = [];
  for (const litresPerSecond of [0.5, 1.5, 2.8]) {
    const result = await run("gutterStream", { litresPerSecond });
    steady(() => checkGutter(result));
    const name = `${litresPerSecond} L/s, ${(1000 * result.depth).toFixed(0)} mm deep`;
    rows.push(comparison(name, result.speed, result.manning, " m/s", 2));
  }
  const slug = { length: 2, width: 0.08, depth: 0.04, slope: 1 / 50, seconds: 9 };
  const [{ speeds }, theory] = [await run("gutterSlug", slug), slugSpeeds({ ...slug, roughness: 0.012 })];
  for (const second of [2, 5, 9]) {
    unsteady(() => expectWithin(speeds[second - 1], theory[second - 1], 0.25 * theory[second - 1]));
    rows.push(comparison(`The slug at ${second} s`, speeds[second - 1], theory[second - 1], " m/s", 2));
  }
  await publishAsync("validation.md", "gutter", table(rows));
});
