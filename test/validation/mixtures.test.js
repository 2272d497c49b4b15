import { test } from "vitest";
import * as criteria from "../support/criteria.js";
import { usePage } from "../support/page.js";
import { percent, publishAsync, summaryRows, table } from "../support/report.js";

const run = usePage();
const publish = (name, ...blocks) => publishAsync("validation.md", name, ...blocks);
const millimetres = (metres, digits) => `${(1000 * metres).toFixed(digits)} mm`;

test("the phases keep their masses, and their momentum together", async (context) => {
  const [judge] = summaryRows(context, "Exchange between phases");
  const result = await run((kit) => kit.phasesColliding({ size: 10 }));
  judge(() => criteria.checkExchange(result));
  const [before, after] = result.counts.map((counts) => counts.join(" and "));
  const row = {
    "Particles before": before,
    After: after,
    "Momentum passed on": percent(result.exchanged),
    "Change of the total": percent(result.drift, 3),
  };
  await publish("exchange", table([row]));
});

test("dilute sand settles at its terminal speed", async (context) => {
  const [judge] = summaryRows(context, "Settling");
  const rows = [];
  for (const grainSize of [0.00085, 0.0013]) {
    const row = { Grains: millimetres(grainSize, 2) };
    for (const form of ["cloud", "lumps"]) {
      const result = await run((kit, input) => kit.settling(input), { grainSize, form, width: 12 });
      judge(() => criteria.checkSettling(result));
      row["Terminal speed"] = `${result.theory.toFixed(3)} m/s`;
      row[`Error: ${form}`] = percent(result.speed / result.theory - 1);
    }
    rows.push(row);
  }
  await publish("settling", table(rows));
});

test("seepage follows Ergun's law", async (context) => {
  const [judge] = summaryRows(context, "Seepage");
  const rows = [];
  for (const grainSize of [0.001, 0.003]) {
    const result = await run((kit, input) => kit.seepage(input), { grainSize, width: 6 });
    judge(() => criteria.checkSeepage(result));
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

test("a submerged bed stays at rest, and poured sand raises the level by its solid volume", async (context) => {
  const [rests, displaces] = summaryRows(context, "A bed under still water", "Displacement");
  const bed = await run((kit) => kit.submergedBed({ width: 8, seconds: 3 }));
  const poured = await run((kit) => kit.displacement({ width: 10 }));
  rests(() => criteria.checkSubmergedBed(bed));
  displaces(() => criteria.checkDisplacement(poured));
  const row = {
    "The bed's movement: mean, most": `${bed.meanMovement.toFixed(4)}d, ${bed.maxMovement.toFixed(3)}d`,
    "Rise of the level": `${poured.rise.toFixed(2)}d`,
    "Solid volume": `${poured.solid.toFixed(2)}d`,
    Error: percent(poured.rise / poured.solid - 1),
  };
  await publish("submerged", table([row]));
});

test("a dam break erodes PVC more than sand, but misses the published ratio and front", async (context) => {
  const [area, front, order] = summaryRows(
    context,
    "Erosion: eroded area",
    "Erosion: the front",
    "Erosion: the lighter bed loses more",
  );
  const breakOver = (bed) => run("erodingDamBreak", { bed, spacing: 0.03, breadth: 3 });
  const [sand, pvc] = [await breakOver("sand"), await breakOver("PVC")];
  const both = (i, read, digits) => [sand, pvc].map(({ steps }) => read(steps[i]).toFixed(digits)).join(", ");
  const rows = sand.steps.map(({ time }, i) => ({
    Time: `${time} s`,
    "Front (m): sand, PVC": both(i, ({ front }) => front, 2),
    "Eroded area (m²)": both(i, ({ eroded }) => eroded[1], 3),
    "Carried off (m²)": both(i, ({ lost }) => lost, 3),
  }));

  const ratioOf = (read) => read(pvc.steps.at(-1)) / read(sand.steps.at(-1));
  const [low, middle, high] = [0, 1, 2].map((i) => ratioOf(({ eroded }) => eroded[i]));
  const frontRow = (name, { steps }, recorded) => {
    const reach = steps.find(({ time }) => time === 0.5).front;
    return {
      Figure: `Front over ${name} at 0.5 s`,
      Silt: `${reach.toFixed(2)} m`,
      Required: "over 1.05 m",
      Result: front(() => criteria.expectKnownMiss(reach, { range: [1.05, Infinity], recorded, margin: 0.06 })),
    };
  };
  const figures = [
    {
      Figure: "Eroded area at 1.25 s, PVC over sand",
      Silt: middle.toFixed(1),
      Required: "2.5 ± 25%",
      // The sand's area is that of about 18 particles, so three or four of them move the ratio by the margin.
      Result: area(() =>
        criteria.expectKnownMiss(middle, { range: [0.75 * 2.5, 1.25 * 2.5], recorded: 12.4, margin: 3 }),
      ),
    },
    frontRow("sand", sand, 0.85),
    frontRow("PVC", pvc, 0.96),
    {
      Figure: "Carried off by 1.25 s, PVC over sand",
      Silt: ratioOf(({ lost }) => lost).toFixed(1),
      Required: "over 1.5",
      Result: order(() => criteria.checkErosion(sand, pvc)),
    },
  ];
  await publish(
    "erosion",
    table(figures),
    `The ratio of eroded areas is ${low.toFixed(1)} with a threshold of 0.1, ${high.toFixed(1)} with 0.3, and ` +
      `${ratioOf(({ moving }) => moving).toFixed(1)} if no water is counted.`,
    table(rows),
  );
});

test("a damp column stands, and falls when it is dry or flooded", async (context) => {
  const [judge] = summaryRows(context, "Damp columns");
  const results = {};
  for (const state of ["damp", "dry", "flooded"])
    results[state] = await run((kit, state) => kit.column({ state, width: 5 }), state);
  judge(() => criteria.checkColumns(results));
  const rows = Object.entries(results).map(([Column, { left, time }]) => ({
    Column,
    After: `${time.toFixed(1)} s`,
    "Height left": percent(left, 0),
  }));
  await publish("columns", table(rows));
});
