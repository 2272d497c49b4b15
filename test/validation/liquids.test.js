import { test } from "vitest";
import * as criteria from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { comparison, percent, publishAsync, summaryRows, table } from "../support/report.js";

const run = usePage();

test("viscous films, mud, layers, a drop and sloshing follow theory", async (context) => {
  const [films, mud, drop, waves, oil] = summaryRows(
    context,
    "Viscous films",
    "Mud's slump",
    "A weightless drop",
    "Sloshing",
    "Oil under water",
  );
  const rows = [];
  const note = (...row) => rows.push(comparison(...row));

  for (const [name, input] of [
    ["A film of honey, 1 cm deep", { viscosity: 10, spacing: 0.002, size: 30, seconds: 0.2 }],
    ["A film of 1,000 Pa·s, 16 cm deep", { viscosity: 1000, depth: 8, size: 44 }],
  ]) {
    const film = await run((kit, input) => kit.film(input), input);
    films(() => criteria.checkFilm(film));
    note(name, film.speed, film.theory, " m/s", 4);
  }
  const slump = await run((kit) => kit.slump({ side: 12 }));
  mud(() => criteria.checkSlump(slump));
  note("Mud's RMS radius", slump.radius, slump.theory, "d", 1);

  const cube = await run((kit) => kit.weightlessCube({ side: 12, seconds: 8 }));
  drop(() => criteria.checkBall(cube));
  note("A weightless cube's roundness", cube.last, 1, "", 2);

  const sloshing = await run((kit) => kit.sloshingPeriod({ breadth: 8 }));
  waves(() => criteria.checkSloshing(sloshing));
  note("Sloshing's period", sloshing.period, sloshing.theory, " s", 3);

  const layers = await run((kit) => kit.layering({ lower: "Oil", upper: "Water", seconds: 5 }));
  oil(() => criteria.checkLayering(layers));
  await publishAsync(
    "validation.md",
    "liquids",
    table(rows),
    `The sloshing tank's level drifts by ${sloshing.drift.toFixed(3)}d. Of the oil, ${percent(layers.onTop, 0)} ends in the top layer.`,
  );
});
