import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { translated } from "../../plugin/render/materials/glsl.ts";
import { expandShader } from "../../tools/wgsl.js";

const folder = new URL("../../shaders/render/", import.meta.url);

// A line that is left usually lacks a type.
test.each(readdirSync(folder))("all of %s can be translated to GLSL", (file) => {
  const wgslLines = (text) => text.match(/^.*\b(?:let |var |fn |vec\df|f32).*$/gm) ?? [];
  const source = expandShader(fileURLToPath(new URL(file, folder)));
  expect(wgslLines(source)).not.toEqual([]);
  expect(wgslLines(translated(source, 0))).toEqual([]);
});
