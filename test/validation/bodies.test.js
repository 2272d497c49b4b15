import { test } from "vitest";
import {
  checkCrater,
  checkFloat,
  checkHeave,
  checkImpact,
  checkPlank,
  checkTiming,
  expectKnownMiss,
} from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { figure, percent, publishAsync, summaryRows, table } from "../support/report.js";

const run = usePage();
const DELAYS = [1, 2, 3, 4];

test("boxes float as Archimedes says, however late the readback", async (context) => {
  const [judge] = summaryRows(context, "Floating boxes");
  const rows = [];
  const series = [];
  for (const density of [0.1, 0.5, 0.9]) {
    const row = { Density: density, Archimedes: `${(8 * density).toFixed(1)}d` };
    for (const delay of DELAYS) {
      const result = await run((kit, input) => kit.floatingBox(input), { density, delay, seconds: 5 });
      judge(() => checkFloat(result));
      row[`${delay} late: draught, bob`] = `${result.draught.toFixed(2)}d, ${result.bob.toFixed(3)}d`;
      if (delay === 4)
        series.push({ name: `density ${density}`, points: result.heights.filter((_, i) => i % 3 === 0) });
    }
    rows.push(row);
  }
  const chart = { xLabel: "time (s)", yLabel: "height of the centre (d)", series };
  await publishAsync(
    "validation.md",
    "floating",
    table(rows),
    figure("floating", "Three boxes, with readback 4 frames late", chart),
  );
});

test("a plank falls flat, and a ball makes a crater and lies still", async (context) => {
  const [flat, crater] = summaryRows(context, "A plank falls flat", "A ball makes a crater");
  const rows = [];
  for (const delay of [1, 4]) {
    const plank = await run((kit, input) => kit.plank(input), { delay });
    const ball = await run((kit, input) => kit.ballOnSand(input), { delay });
    flat(() => checkPlank(plank));
    crater(() => checkCrater(ball));
    rows.push({
      "Frames late": delay,
      "Plank's tilt": `${plank.tilt.toFixed(1)}°`,
      "Ball's depth": `${ball.sunk.toFixed(2)}d`,
      "Crater's rim": `${ball.rim.toFixed(2)}d`,
      "Ball's movement": `${ball.wander.toFixed(4)}d`,
    });
  }
  await publishAsync("validation.md", "plank-and-ball", table(rows));
});

test("a dropped ball sinks into sand as Uehara's law says", async (context) => {
  const [judge] = summaryRows(context, "Impact on sand");
  const rows = [];
  for (const density of [2.5, 7.8]) {
    for (const drop of [10, 30]) {
      const input = { density, drop, delay: 2, width: 24, depth: 14, seconds: 0.9 };
      const { sunk, uehara } = await run((kit, input) => kit.ballOnSand(input), input);
      judge(() => checkImpact({ sunk, uehara }));
      rows.push({
        "Density (kg/m³)": 1000 * density,
        Fall: `${drop}d`,
        Depth: `${sunk.toFixed(2)}d`,
        "Uehara's law": `${uehara.toFixed(2)}d`,
        Error: percent(sunk / uehara - 1),
      });
    }
  }
  await publishAsync("validation.md", "impact", table(rows));
});

test("a half-submerged sphere heaves with Kramer's period, but not at every size", async (context) => {
  const [fitted, heldOut] = summaryRows(context, "Heave of a sphere of 8d", "Heave at 4d and 6d");
  const missed = ({ period, kramer }) =>
    expectKnownMiss(period / kramer, { range: [0.9, 1.1], recorded: 0.892, margin: 0.04 });
  const rows = [];
  const series = [];
  for (const [diameter, judge, check] of [
    [4, heldOut, missed],
    [6, heldOut, checkHeave],
    [8, fitted, checkHeave],
  ]) {
    const result = await run("heave", { diameter, width: 6.5 * diameter, depth: 1.5 * diameter });
    rows.push({
      Sphere: `${diameter}d`,
      Role: judge === fitted ? "calibration" : "held out",
      Period: `${result.period.toFixed(3)} s`,
      "Kramer's, scaled": `${result.kramer.toFixed(3)} s`,
      Error: percent(result.period / result.kramer - 1),
      Result: judge(() => check(result)),
    });
    series.push({ name: `${diameter}d`, points: result.heights });
  }
  const chart = { xLabel: "time (s)", yLabel: "height of the centre (d)", series };
  await publishAsync("validation.md", "heave", table(rows), figure("heave", "Three spheres heaving", chart));
});

test("results do not depend on the timing of frames", async (context) => {
  const [judge] = summaryRows(context, "Frame timing");
  const rows = [];
  let reference;
  for (const timing of await run((kit) => Object.keys(kit.TIMINGS))) {
    const result = await run((kit, input) => kit.atTiming(input), { timing });
    reference ??= result;
    judge(() => checkTiming(result, reference));
    const [front, spread, float] = [result.front, result.spread, result.float].map((value) => `${value.toFixed(2)}d`);
    rows.push({ Frames: timing, "Water's front": front, "Sand's mean radius": spread, "Box's height": float });
  }
  await publishAsync("validation.md", "timing", table(rows));
});
