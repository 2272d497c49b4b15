import { test } from "vitest";
import { checkCrater, checkFloat, checkPlank, checkTiming, expectWithin } from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { figure, percent, publishAsync, table } from "../support/report.js";

const run = usePage();
const DELAYS = [1, 2, 3, 4];

test("boxes float as Archimedes says, however late the readback", async () => {
  const rows = [];
  const series = [];
  for (const density of [0.1, 0.5, 0.9]) {
    const row = { Density: density, Archimedes: `${(8 * density).toFixed(1)}d` };
    for (const delay of DELAYS) {
      const result = await run((kit, input) => kit.floatingBox(input), { density, delay, seconds: 5 });
      checkFloat(result);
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

test("a plank falls flat, and a ball makes a crater and lies still", async () => {
  const rows = [];
  for (const delay of [1, 4]) {
    const plank = await run((kit, input) => kit.plank(input), { delay });
    const ball = await run((kit, input) => kit.ballOnSand(input), { delay });
    checkPlank(plank);
    checkCrater(ball);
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

test("a dropped ball sinks into sand as Uehara's law says", async () => {
  const rows = [];
  for (const density of [2.5, 7.8]) {
    for (const drop of [10, 30]) {
      const input = { density, drop, delay: 2, width: 24, depth: 14, seconds: 0.9 };
      const { sunk, uehara } = await run((kit, input) => kit.ballOnSand(input), input);
      expectWithin(sunk, uehara, 0.3 * uehara);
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

test("a half-submerged sphere heaves with Kramer's period", async () => {
  const result = await run((kit) => kit.heave({}));
  const row = (name, time, target) => ({
    "Time to": name,
    Silt: `${time.toFixed(3)} s`,
    "From Kramer's period": `${target.toFixed(3)} s`,
    Error: percent(time / target - 1),
  });
  const rows = [row("the trough", result.trough, result.kramer / 2), row("the rebound", result.period, result.kramer)];
  const chart = {
    xLabel: "time (s)",
    yLabel: "height of the centre (d)",
    series: [{ name: "Silt", points: result.heights }],
  };
  await publishAsync("validation.md", "heave", table(rows), figure("heave", "A sphere heaving", chart));
  expectWithin(result.period, result.kramer, 0.1 * result.kramer);
});

test("results do not depend on the timing of frames", async () => {
  const rows = [];
  let reference;
  for (const timing of await run((kit) => Object.keys(kit.TIMINGS))) {
    const result = await run((kit, input) => kit.atTiming(input), { timing });
    checkTiming(result, (reference ??= result));
    const [front, spread, float] = [result.front, result.spread, result.float].map((value) => `${value.toFixed(2)}d`);
    rows.push({ Frames: timing, "Water's front": front, "Sand's mean radius": spread, "Box's height": float });
  }
  await publishAsync("validation.md", "timing", table(rows));
});
