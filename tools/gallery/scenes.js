import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("../../demos/scenes", import.meta.url));

/** The path of each demo's file, by the demo's id. */
export function sceneFiles() {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".ts"));
  return new Map(files.map((file) => [basename(file, ".ts"), join(folder, file)]));
}
