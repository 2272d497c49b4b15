import { test } from "vitest";
import { checkCup, expectWithin } from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { publishAsync, table } from "../support/report.js";
import { slope } from "../support/statistics.js";

const run = usePage();

test("a hopper follows Beverloo's law, however full it is", async () => {
  const runs = [];
  for (const input of [
    { opening: 5, height: 24 },
    { opening: 7, height: 24 },
    { opening: 9, height: 24, seconds: 0.4 },
    { opening: 7, height: 40 },
  ]) {
    runs.push({ ...input, ...(await run((kit, input) => kit.hopper(input), input)) });
  }
  const exponent = (k) => slope(runs.slice(0, 3).map(({ opening, rate }) => [Math.log(opening - k), Math.log(rate)]));
  expectWithin(exponent(1.5), 2.5, 0.3);
  expectWithin(runs[3].rate, runs[1].rate, 0.1 * runs[1].rate);

  const rows = runs.map(({ opening, height, rate }) => ({
    D: `${opening}d`,
    Fill: `${height}d`,
    "Particles a second": rate.toFixed(0),
    "C, with k = 1": (rate / Math.sqrt(9.81 / 0.02) / (opening - 1) ** 2.5).toFixed(2),
  }));
  const summary = `The exponent is ${exponent(1.5).toFixed(2)} with k = 1.5, and ${exponent(1).toFixed(2)} with k = 1.`;
  await publishAsync("validation.md", "hopper", table(rows), summary);
});

test("thin cups lose nothing when carried, and pour empty", async () => {
  const rows = [];
  for (const substance of ["Water", "Sand"]) {
    for (const wall of [0, 0.1]) {
      const result = await run((kit, input) => kit.cup(input), { substance, wall, seconds: 10 });
      checkCup(result);
      rows.push({
        Substance: substance,
        Wall: wall ? `${wall}d` : "none",
        Particles: result.poured,
        Lost: result.poured - result.kept,
        "Left: particles, grains": `${result.left}, ${result.grainsLeft}`,
      });
    }
  }
  await publishAsync("validation.md", "cups", table(rows));
});
