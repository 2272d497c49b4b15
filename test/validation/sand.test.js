import { test } from "vitest";
import { checkCollapse, checkGrains, checkPile } from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { figure, percent, publishAsync, summaryRows, table } from "../support/report.js";

const run = usePage();
const AXES = { xLabel: "distance from the axis (d)", yLabel: "height (d)" };

test("poured piles stand at the angle asked for, and stay", async (context) => {
  const [fitted, heldOut] = summaryRows(context, "Piles at 25°, 34° and 42°", "Piles at 38° and 45°");
  const rows = [];
  const series = [];
  for (const reposeDegrees of [25, 34, 38, 42, 45]) {
    const isHeldOut = [38, 45].includes(reposeDegrees);
    const result = await run((kit, input) => kit.pile(input), { reposeDegrees, count: 2000, restSeconds: 60 });
    rows.push({
      "Asked for": `${reposeDegrees}°`,
      Role: isHeldOut ? "held out" : "calibration",
      "Stands at": `${result.degrees.toFixed(1)}°`,
      "Mean movement in 60 s": `${result.creep.toFixed(4)}d`,
      Result: (isHeldOut ? heldOut : fitted)(() => checkPile(result, reposeDegrees)),
    });
    series.push({ name: `${reposeDegrees}°`, points: result.profile });
  }
  await publishAsync(
    "validation.md",
    "piles",
    table(rows),
    figure("piles", "Profiles of the piles", { ...AXES, series }),
  );
});

test("columns run out as Lube's law says", async (context) => {
  const [fitted, heldOut] = summaryRows(context, "Collapse at aspects 1 and 3", "Collapse at aspect 2");
  const rows = [];
  const series = [];
  for (const input of [
    { aspect: 1, radius: 12 },
    { aspect: 2, radius: 8 },
    { aspect: 3, radius: 8 },
  ]) {
    const isHeldOut = input.aspect === 2;
    const result = await run((kit, input) => kit.collapse(input), input);
    rows.push({
      Aspect: input.aspect,
      Role: isHeldOut ? "held out" : "calibration",
      Radius: `${input.radius}d`,
      "Run-out": result.runOut.toFixed(2),
      "Lube's law": result.lube.toFixed(2),
      Error: percent(result.runOut / result.lube - 1),
      Result: (isHeldOut ? heldOut : fitted)(() => checkCollapse(result)),
    });
    series.push({ name: `aspect ${input.aspect}`, points: result.profile });
  }
  await publishAsync(
    "validation.md",
    "collapse",
    table(rows),
    figure("collapse", "Profiles of the deposits", { ...AXES, series }),
  );
});

test("grains are even after a collapse, and come to rest", async (context) => {
  const [judge] = summaryRows(context, "Grains");
  const result = await run((kit) => kit.grainsAfterCollapse({ size: 16 }));
  judge(() => checkGrains(result));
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
