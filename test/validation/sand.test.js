import { test } from "vitest";
import { checkCollapse, checkGrains, checkPile } from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { figure, percent, publishAsync, table } from "../support/report.js";

const run = usePage();
const AXES = { xLabel: "distance from the axis (d)", yLabel: "height (d)" };

test("poured piles stand at the angle asked for, and stay", async () => {
  const rows = [];
  const series = [];
  for (const reposeDegrees of [25, 34, 42]) {
    const result = await run((kit, input) => kit.pile(input), { reposeDegrees, count: 2000, restSeconds: 60 });
    checkPile(result, reposeDegrees);
    rows.push({
      "Asked for": `${reposeDegrees}°`,
      "Stands at": `${result.degrees.toFixed(1)}°`,
      "Mean movement in 60 s": `${result.creep.toFixed(4)}d`,
    });
    series.push({ name: `${reposeDegrees}°`, points: result.profile });
  }
  await publishAsync(
    "validation.md",
    "piles",
    table(rows),
    figure("piles", "Profiles of three piles", { ...AXES, series }),
  );
});

test("columns run out as Lube's law says", async () => {
  const rows = [];
  const series = [];
  for (const input of [
    { aspect: 1, radius: 12 },
    { aspect: 3, radius: 8 },
  ]) {
    const result = await run((kit, input) => kit.collapse(input), input);
    checkCollapse(result);
    rows.push({
      Aspect: input.aspect,
      Radius: `${input.radius}d`,
      "Run-out": result.runOut.toFixed(2),
      "Lube's law": result.lube.toFixed(2),
      Error: percent(result.runOut / result.lube - 1),
    });
    series.push({ name: `aspect ${input.aspect}`, points: result.profile });
  }
  await publishAsync(
    "validation.md",
    "collapse",
    table(rows),
    figure("collapse", "Profiles of two deposits", { ...AXES, series }),
  );
});

test("grains are even after a collapse, and come to rest", async () => {
  const result = await run((kit) => kit.grainsAfterCollapse({ size: 16 }));
  checkGrains(result);
  const row = {
    Grains: result.grains,
    "Interior cells": result.cells,
    "Furthest cell from the mean": percent(result.unevenness),
    "Inside a collider": percent(result.inside, 3),
    Hanging: percent(result.hanging, 3),
    "Movement in 1 s: mean, most": `${result.meanMovement.toFixed(5)}d, ${result.maxMovement.toFixed(3)}d`,
  };
  await publishAsync("validation.md", "grains", table([row]));
});
