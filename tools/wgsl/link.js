// Joins shader files into programs. WGSL has no modules, so Silt's compute shaders add two things to it:
//
// - `#include "path"` brings in another file, once.
// - A buffer is declared without `@group` and `@binding`, by any file that uses it. The declarations of one name are
//   merged, with write access if any asks for it, and numbered here.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

export const SHADERS = fileURLToPath(new URL("../../shaders", import.meta.url));

const INCLUDE = /^#include "(.+)"$/gm;
const BUFFER = /^var<(uniform|storage, read|storage, read_write)> (\w+): (.+);$/gm;

/** A file's path below shaders/, by which messages name it. */
export const nameOf = (path) => relative(SHADERS, path).replaceAll(sep, "/");

/** Every file but those of shaders/render, which are in Babylon's dialect. */
export function computeFiles() {
  const paths = readdirSync(SHADERS, { recursive: true }).map((name) => join(SHADERS, name));
  return paths.filter((path) => path.endsWith(".wgsl") && !nameOf(path).startsWith("render/")).sort();
}

/** A file without its comments and indentation. Its lines keep their numbers. */
function readShader(path) {
  return readFileSync(path, "utf8")
    .replace(/\r\n/g, "\n")
    .replace(/ *\/\/.*/g, "")
    .replace(/^ +/gm, "");
}

/** A compute shader's file. Its `text` starts with a line that names it, so that an error can be traced to it. */
export function readPart(path) {
  const source = readShader(path);
  return {
    path,
    includes: [...source.matchAll(INCLUDE)].map(([, name]) => resolve(dirname(path), name)),
    buffers: [...source.matchAll(BUFFER)].map(([, space, name, type]) => ({ space, name, type })),
    text: `// ${nameOf(path)}\n${source.replace(INCLUDE, "").replace(BUFFER, "")}`,
  };
}

/** A file with all that it includes. `code` is the text of each of `parts`, its own last, and then `declarations`. */
export function link(path) {
  const parts = partsOf(path, new Set());
  const declarations = mergeBuffers(parts)
    .map(({ space, name, type }, binding) => `@group(0) @binding(${binding}) var<${space}> ${name}: ${type};\n`)
    .join("");
  return { parts, declarations, code: parts.map(({ text }) => text).join("") + declarations };
}

/** A shader of shaders/render, with each include expanded where it stands. */
export function expand(path, included = new Set()) {
  if (included.has(path)) return "";
  included.add(path);
  return readShader(path)
    .replace(/^\n+/gm, "")
    .replace(INCLUDE, (_, name) => expand(resolve(dirname(path), name), included));
}

function partsOf(path, seen) {
  if (seen.has(path)) return [];
  seen.add(path);
  const part = readPart(path);
  return [...part.includes.flatMap((include) => partsOf(include, seen)), part];
}

function mergeBuffers(parts) {
  const merged = new Map();
  for (const { path, buffers } of parts) {
    for (const buffer of buffers) {
      const earlier = merged.get(buffer.name);
      if (earlier && (earlier.type !== buffer.type || (earlier.space === "uniform") !== (buffer.space === "uniform"))) {
        throw new Error(`${nameOf(path)} and ${nameOf(earlier.path)} declare ${buffer.name} differently.`);
      }
      if (!earlier || buffer.space.endsWith("read_write")) merged.set(buffer.name, { ...buffer, path });
    }
  }
  return [...merged.values()];
}
