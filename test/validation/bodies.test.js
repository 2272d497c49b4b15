import { test } from "vitest";
import { checkCrater, checkFloat, checkPlank } from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { figure, publishAsync, table } from "../support/report.js";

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
