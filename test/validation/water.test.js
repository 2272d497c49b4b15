import { expect, test } from "vitest";
import { checkDamBreak, checkDeepWater, checkStandingWave, expectKnownMiss } from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { figure, percent, publishAsync, summaryRows, table } from "../support/report.js";

const run = usePage();

test("deep water keeps its volume and comes to rest", async (context) => {
  const [judge] = summaryRows(context, "Deep water");
  const result = await run((kit) => kit.deepWater({ width: 12, seconds: 5 }));
  judge(() => checkDeepWater(result));
  const row = {
    Particles: result.count,
    "Change of volume": percent(result.volume, 2),
    "RMS speed / √(gH)": result.speed.toFixed(4),
    "Substeps a frame": result.substeps,
  };
  const series = [{ name: "Silt", points: result.history.map(({ time, speed }) => [time, speed]) }];
  const chart = { xLabel: "time (s)", yLabel: "RMS speed / √(gH)", series };
  await publishAsync("validation.md", "deep-water", table([row]), figure("deep-water", "Water coming to rest", chart));
});

test("a wave keeps over half its height for two periods, and never grows", async () => {
  const [first, second, third] = await run((kit) => kit.sloshing({}));
  expect([first > second, second > third, third > 0.5 * first]).toEqual([true, true, true]);
});

test("standing waves lose more than is wanted", async (context) => {
  const [judge] = summaryRows(context, "Standing waves");
  const rows = [];
  for (const [height, recorded] of [
    [1, 0.29],
    [2, 0.19],
  ]) {
    const result = await run("standingWave", { height });
    rows.push({
      Height: `${result.heights[0].toFixed(2)}d`,
      "Loss in a period": percent(result.loss),
      Result: judge(() => checkStandingWave(result, height, recorded)),
    });
  }
  await publishAsync("validation.md", "standing-waves", table(rows));
});

test("a dam break's front follows Martin and Moyce, but only when it is shifted in time", async (context) => {
  const [shifted, unshifted] = summaryRows(context, "Dam break, shifted in time", "Dam break, with no shift");
  const result = await run((kit) => kit.damBreak({ width: 16, breadth: 10 }));
  shifted(() => checkDamBreak(result));
  const worst = Math.max(...result.unshifted.map(Math.abs));
  unshifted(() => expectKnownMiss(worst, { range: [0, 0.1], recorded: 0.149, margin: 0.03 }));
  const rows = result.measured.map(([time, front], i) => ({
    T: time,
    "Z measured": front,
    "Silt's error": percent(result.errors[i]),
    "Without the shift": percent(result.unshifted[i]),
  }));
  const series = [
    { name: "Silt", points: result.front.map(([time, front]) => [time + result.shift, front]) },
    { name: "Martin and Moyce", points: result.measured, dots: true },
  ];
  const chart = { xLabel: "T", yLabel: "Z", series };
  await publishAsync("validation.md", "dam-break", table(rows), figure("dam-break", "The front of a dam break", chart));
});
