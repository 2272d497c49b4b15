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

/** Replaces what lies between `<!-- name -->` and `<!-- /name -->` in a page of the docs. */
export async function publishAsync(page, name, ...blocks) {
  const file = new URL(page, docs);
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [before, rest] = readFileSync(file, "utf8").split(open);
  if (!rest?.includes(close)) throw new Error(`docs/${page} has no section ${open}.`);
  const text = [before + open, ...blocks, close + rest.split(close)[1]].join("\n\n");
  writeFileSync(file, await format(text, { ...(await resolveConfig(file)), parser: "markdown" }));
}
