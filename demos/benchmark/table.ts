import type { Trial } from "./search.js";

const grouped = (count: number): string => count.toLocaleString("en");

/** What a search found, for frames that may take `budget` milliseconds. */
export function describe({ particles, grains, milliseconds }: Trial, budget: number): string {
  const time = `${milliseconds.toFixed(1)} ms`;
  if (milliseconds > budget) return `none: ${grouped(particles)} particles took ${time}`;
  return `${grouped(particles)} particles${grains > 0 ? `, ${grouped(grains)} grains` : ""} (${time})`;
}

/** A Markdown table that is also readable as it stands. The first row has the headings. */
export function markdownOf(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const line = (cells: string[]): string =>
    `| ${widths.map((width, i) => (cells[i] ?? "").padEnd(width)).join(" | ")} |`;
  return [rows[0], widths.map((width) => "-".repeat(width)), ...rows.slice(1)].map(line).join("\n");
}
