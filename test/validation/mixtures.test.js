import { test } from "vitest";
import * as criteria from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { percent, publishAsync, table } from "../support/report.js";

const run = usePage();
const publish = (name, ...blocks) => publishAsync("validation.md", name, ...blocks);
const millimetres = (metres, digits) => `${(1000 * metres).toFixed(digits)} mm`;

test("the phases keep their masses, and their momentum together", async () => {
  const result = await run((kit) => kit.phasesColliding({ size: 10 }));
  criteria.checkExchange(result);
  const [before, after] = result.counts.map((counts) => counts.join(" and "));
  const row = {
    "Particles before": before,
    After: after,
    "Momentum passed on": percent(result.exchanged),
    "Change of the total": percent(result.drift, 3),
  };
  await publish("exchange", table([row]));
});

test("dilute sand settles at its terminal speed", async () => {
  const rows = [];
  for (const grainSize of [0.00085, 0.0013]) {
    const row = { Grains: millimetres(grainSize, 2) };
    for (const form of ["cloud", "lumps"]) {
      const result = await run((kit, input) => kit.settling(input), { grainSize, form, width: 12 });
      criteria.checkSettling(result);
      row["Terminal speed"] = `${result.theory.toFixed(3)} m/s`;
      row[`Error: ${form}`] = percent(result.speed / result.theory - 1);
    }
    rows.push(row);
  }
  await publish("settling", table(rows));
});

test("seepage follows Ergun's law", async () => {
  const rows = [];
  for (const grainSize of [0.001, 0.003]) {
    const result = await run((kit, input) => kit.seepage(input), { grainSize, width: 6 });
    criteria.checkSeepage(result);
    rows.push({
      Grains: millimetres(grainSize, 0),
      Gradient: `${result.gradient.toFixed(0)} Pa/m`,
      Flow: `${millimetres(result.speed, 1)}/s`,
      Ergun: `${millimetres(result.ergun, 1)}/s`,
      Error: percent(result.speed / result.ergun - 1),
    });
  }
  await publish("seepage", table(rows));
});

test("a submerged bed stays at rest, and poured sand raises the level by its solid volume", async () => {
  const bed = await run((kit) => kit.submergedBed({ width: 8, seconds: 3 }));
  const poured = await run((kit) => kit.displacement({ width: 10 }));
  criteria.checkSubmergedBed(bed);
  criteria.checkDisplacement(poured);
  const row = {
    "The bed's movement: mean, most": `${bed.meanMovement.toFixed(4)}d, ${bed.maxMovement.toFixed(3)}d`,
    "Rise of the level": `${poured.rise.toFixed(2)}d`,
    "Solid volume": `${poured.solid.toFixed(2)}d`,
    Error: percent(poured.rise / poured.solid - 1),
  };
  await publish("submerged", table([row]));
});

test("a dam break erodes PVC more than sand", async () => {
  const breakOver = (bed) => run((kit, bed) => kit.erodingDamBreak({ bed, spacing: 0.03, breadth: 3 }), bed);
  const [sand, pvc] = [await breakOver("sand"), await breakOver("PVC")];
  criteria.checkErosion(sand, pvc);
  const both = (i, key, digits) => [sand, pvc].map(({ steps }) => steps[i][key].toFixed(digits)).join(", ");
  const rows = sand.steps.map(({ time }, i) => ({
    Time: `${time} s`,
    "Front (m): sand, PVC": both(i, "front", 2),
    "Moving (m²)": both(i, "moving", 3),
    "Lost (m²)": both(i, "lost", 3),
  }));
  const ratio = (key) => (pvc.steps.at(-1)[key] / sand.steps.at(-1)[key]).toFixed(1);
  await publish(
    "erosion",
    table(rows),
    `At the end the PVC bed has lost ${ratio("lost")} times as much, and ${ratio("moving")} times as much is moving.`,
  );
});

test("a damp column stands, and falls when it is dry or flooded", async () => {
  const results = {};
  for (const state of ["damp", "dry", "flooded"])
    results[state] = await run((kit, state) => kit.column({ state, width: 5 }), state);
  criteria.checkColumns(results);
  const rows = Object.entries(results).map(([Column, { left, time }]) => ({
    Column,
    After: `${time.toFixed(1)} s`,
    "Height left": percent(left, 0),
  }));
  await publish("columns", table(rows));
});
