import { test } from "vitest";
import * as criteria from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { publishAsync, summaryRows, table } from "../support/report.js";

const { BEVERLOO, expectKnownMiss } = criteria;
const run = usePage();

test("a hopper's flow scales as Beverloo's law does, however full it is, but is too low", async (context) => {
  const [scaling, fitted, realGrains] = summaryRows(
    context,
    "Hopper: exponent and fill height",
    "Hopper: C and k, in spacings",
    "Hopper: C for the real grains",
  );
  const runs = [];
  for (const input of [
    { opening: 5, height: 24 },
    { opening: 7, height: 24 },
    { opening: 9, height: 24, seconds: 0.4 },
    { opening: 7, height: 40 },
  ]) {
    runs.push(await run("hopper", input));
  }
  const [hoppers, fuller] = [runs.slice(0, 3), runs[3]];
  const { C, k } = criteria.fitBeverloo(hoppers);
  const row = (Figure, value, Required, Result) => ({ Figure, Silt: value.toFixed(3), Required, Result });
  const [rangeOfC, rangeOfK] = [BEVERLOO.C, BEVERLOO.k].map((range) => range.join(" to "));
  const recordedGrainC = { 5: 0.313, 7: 0.383, 9: 0.408 };
  const figures = [
    row(
      "Exponent, with k = 1.5",
      criteria.hopperExponent(hoppers),
      "2.2 to 2.8",
      scaling(() => criteria.checkHopperExponent(hoppers)),
    ),
    row(
      "Flow at 40d of fill, over that at 24d",
      fuller.flow / hoppers[1].flow,
      "0.9 to 1.1",
      scaling(() => criteria.checkHopperFill(fuller, hoppers[1])),
    ),
    row(
      "Fitted k, in spacings",
      k,
      rangeOfK,
      fitted(() => criteria.expectInRange(k, BEVERLOO.k)),
    ),
    row(
      "Fitted C",
      C,
      rangeOfC,
      fitted(() => criteria.expectInRange(C, BEVERLOO.C)),
    ),
    ...hoppers.map(({ opening, grainC }) =>
      row(
        `C for the real grains, at D = ${opening}d`,
        grainC,
        rangeOfC,
        realGrains(() =>
          expectKnownMiss(grainC, { range: BEVERLOO.C, recorded: recordedGrainC[opening], margin: 0.02 }),
        ),
      ),
    ),
  ];
  const rows = runs.map(({ opening, height, rate }) => ({
    D: `${opening}d`,
    Fill: `${height}d`,
    "Particles a second": rate.toFixed(0),
  }));
  await publishAsync("validation.md", "hopper", table(rows), table(figures));
});

test("thin cups lose nothing when carried, and pour empty", async (context) => {
  const [judge] = summaryRows(context, "Thin walls");
  const rows = [];
  for (const substance of ["Water", "Sand"]) {
    for (const wall of [0, 0.1]) {
      const result = await run((kit, input) => kit.cup(input), { substance, wall, seconds: 10 });
      judge(() => criteria.checkCup(result));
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
