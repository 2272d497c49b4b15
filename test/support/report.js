import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { plot } from "./plot.js";

const docs = new URL("../../docs/", import.meta.url);

export const percent = (share, digits = 1) => `${(100 * share).toFixed(digits)}%`;

/** A row of a table, for a figure and what theory gives for it. */
export const comparison = (Case, value, theory, unit, digits) => ({
  Case,
  Silt: value.toFixed(digits) + unit,
  Theory: theory.toFixed(digits) + unit,
  Error: percent(value / theory - 1),
});

/** A Markdown table from objects whose keys are the headings. */
export function table(rows) {
  const headings = Object.keys(rows[0]);
  return [headings, headings.map(() => "---"), ...rows.map(Object.values)]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

/** Writes a chart to docs/images, and returns the Markdown that shows it. */
export function figure(name, caption, chart) {
  mkdirSync(new URL("images/", docs), { recursive: true });
  writeFileSync(new URL(`images/${name}.svg`, docs), plot(chart));
  return `![${caption}](images/${name}.svg)`;
}

async function writePageAsync(file, text) {
  writeFileSync(file, await format(text, { ...(await resolveConfig(file)), parser: "markdown" }));
}

/** Replaces what lies between `<!-- name -->` and `<!-- /name -->` in a page of the docs. */
export async function publishAsync(page, name, ...blocks) {
  const file = new URL(page, docs);
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [before, rest] = readFileSync(file, "utf8").split(open);
  if (!rest?.includes(close)) throw new Error(`docs/${page} has no section ${open}.`);
  await writePageAsync(file, [before + open, ...blocks, close + rest.split(close)[1]].join("\n\n"));
}

/** Sets the last cell of the row of validation.md's summary that starts with a link of this name. */
async function publishVerdictAsync(name, verdict) {
  const file = new URL("validation.md", docs);
  const lines = readFileSync(file, "utf8").split("\n");
  const index = lines.findIndex((line) => line.startsWith(`| [${name}](`));
  if (index < 0) throw new Error(`The summary in docs/validation.md has no row "${name}".`);
  lines[index] = lines[index].replace(/[^|]*\|$/, ` ${verdict} |`);
  await writePageAsync(file, lines.join("\n"));
}

/**
 * Ties rows of validation.md's summary to a test, given its context. Returns a function for each row, which runs some
 * checks and gives their verdict: "FAILED" if an expectation failed, "MISS" if they return that, or else "met".
 * When the test ends, each row is given its worst. An error outside the checks fails all the test's rows.
 */
export function summaryRows({ task, onTestFinished }, ...names) {
  const errorCount = () => task.result?.errors?.length ?? 0;
  const verdicts = names.map(() => new Set());
  let errorsInChecks = 0;
  onTestFinished(async () => {
    const isBroken = errorCount() > errorsInChecks;
    for (const [i, name] of names.entries()) {
      const worst = ["FAILED", "MISS", "met"].find((verdict) => verdicts[i].has(verdict));
      await publishVerdictAsync(name, isBroken || !worst ? "FAILED" : worst);
    }
  });
  return verdicts.map((seen) => (check) => {
    const before = errorCount();
    const isMiss = check() === "MISS";
    const failures = errorCount() - before;
    const verdict = failures > 0 ? "FAILED" : isMiss ? "MISS" : "met";
    errorsInChecks += failures;
    seen.add(verdict);
    return verdict;
  });
}
