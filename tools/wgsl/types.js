// Writes the declarations of the modules that plugin.js makes of compute shaders. tsconfig.json says where they go.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { computeFiles, nameOf, SHADERS } from "./link.js";
import { reflect } from "./reflect.js";

const folder = join(SHADERS, "../.cache/shader-types");
const types = join(SHADERS, "../plugin/gpu/shader.js");

const unionOf = (names) => names.map((name) => `"${name}"`).join(" | ");

function typeOf(value) {
  if (typeof value === "number") return "number";
  return `Layout<{ ${Object.entries(value.fields).map(([name, { type }]) => `"${name}": "${type}"`)} }>`;
}

rmSync(folder, { recursive: true, force: true });
for (const path of computeFiles()) {
  const { exports, shader } = reflect(path);
  const file = join(folder, `${nameOf(path)}.d.ts`);
  const lines = [
    `import type { Layout, Shader } from "${relative(dirname(file), types).replaceAll(sep, "/")}";`,
    ...[...exports].map(([name, value]) => `export const ${name}: ${typeOf(value)};`),
  ];
  if (shader) {
    const variables = unionOf(shader.bindings.map(({ name }) => name));
    lines.push(`declare const shader: Shader<${unionOf(shader.entryPoints)}, ${variables}>;`);
    lines.push("export default shader;");
  }
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${lines.join("\n")}\n`);
}
