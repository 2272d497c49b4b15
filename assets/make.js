// Builds each script in models/ into a file in built/. Models are in metres, with y up.

import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { writeGlbAsync } from "./kit/glb.js";

for (const file of readdirSync(new URL("models", import.meta.url))) {
  const { default: model } = await import(`./models/${file}`);
  await writeGlbAsync(fileURLToPath(new URL(`built/${file.replace(".js", ".glb")}`, import.meta.url)), model);
}
