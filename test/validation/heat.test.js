import { test } from "vitest";
import * as criteria from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { comparison, percent, publishAsync, summaryRows, table } from "../support/report.js";

const run = usePage();

test("dye and heat are kept, spread as theory says, and pass from grains at Gunn's rate", async (context) => {
  const [totals, spreads, cools] = summaryRows(
    context,
    "Totals of dye, solute and heat",
    "Diffusion",
    "Heat from grains to water",
  );
  const kept = await run("conservation", { breadth: 8, seconds: 10 });
  totals(() => criteria.checkConservation(kept));
  const rows = [];
  for (const of of ["dye", "heat in water", "heat in sand"]) {
    const blob = await run("blob", { of, width: 22, height: 6, seconds: 1.5 });
    spreads(() => criteria.checkBlob(blob));
    rows.push(comparison(`Variance gained by ${of}`, blob.growth, blob.theory, "d²", 2));
  }
  for (const grainSize of [0.004, 0.006, 0.01]) {
    const bed = await run("bedHeating", { grainSize, width: 8, bed: 8 });
    cools(() => criteria.checkBedHeating(bed));
    rows.push(
      comparison(
        `Nusselt number, ${1000 * grainSize} mm grains at Re ${bed.reynolds.toFixed(0)}`,
        bed.nusselt,
        bed.gunn,
        "",
        1,
      ),
    );
  }
  const [dye, solute, heat] = [kept.dye, kept.solute, kept.heat].map((total) => percent(Math.abs(total - 1), 4));
  await publishAsync(
    "validation.md",
    "scalars",
    `In 10 s the dye changes by ${dye}, the solute by ${solute} and the heat by ${heat}.`,
    table(rows),
  );
});

test("char burns, and salt dissolves, in their formulas' times", async (context) => {
  const [judge] = summaryRows(context, "Burning and dissolving");
  const rows = [];
  for (const [name, experiment, input] of [
    ["Char of 0.1 mm at 800 °C", "burning", { grainSize: 1e-4, temperature: 800 }],
    ["Char of 0.5 mm at 1,500 °C", "burning", { grainSize: 5e-4, temperature: 1500 }],
    ["Salt of 0.1 mm in fresh water", "dissolving", { grainSize: 1e-4 }],
    ["The same in brine of 150 kg/m³", "dissolving", { grainSize: 1e-4, concentration: 150 }],
  ]) {
    const result = await run(experiment, input);
    judge(() => criteria.checkLifetime(result));
    rows.push(comparison(name, result.time, result.theory, " s", 2));
  }
  await publishAsync("validation.md", "conversion", table(rows));
});
