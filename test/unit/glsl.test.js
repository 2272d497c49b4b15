import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { translated } from "../../plugin/render/materials/glsl.ts";
import { expand } from "../../tools/wgsl/link.js";

const folder = new URL("../../shaders/render/", import.meta.url);

const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".wgsl"));

// A line that is left usually lacks a type.
test.each(files)("all of %s can be translated to GLSL", (file) => {
  const wgslLines = (text) => text.match(/^.*\b(?:let |var |fn |vec\df|f32).*$/gm) ?? [];
  const source = expand(fileURLToPath(new URL(file, folder)));
  expect(wgslLines(source)).not.toEqual([]);
  expect(wgslLines(translated(source, 0))).toEqual([]);
});
