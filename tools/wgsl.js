import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { glslOf } from "./glsl.js";

const INCLUDE = /^#include "(.+)"$/gm;

/** Gives a shader's text with each `#include "path"` replaced by that file, once, and without comments. */
export function expandShader(path, included = new Set()) {
  if (included.has(path)) return "";
  included.add(path);
  return readFileSync(path, "utf8")
    .replace(/\r\n/g, "\n")
    .replace(/ *\/\/.*/g, "")
    .replace(INCLUDE, (_, name) => expandShader(resolve(dirname(path), name), included))
    .replace(/^ +/gm, "")
    .replace(/\n{2,}/g, "\n");
}

/** A Rollup and Vite plugin that imports a .wgsl file as its text, or with `?bilingual` as its GLSL and its WGSL. */
export function wgsl() {
  return {
    name: "wgsl",
    resolveId: (path, importer) =>
      path.endsWith(".wgsl?bilingual") && path.startsWith(".") ? resolve(dirname(importer), path) : null,
    load(id) {
      const [path, query] = id.split("?");
      if (!path.endsWith(".wgsl") || ![undefined, "bilingual"].includes(query)) return null;
      const included = new Set();
      const text = expandShader(path, included);
      for (const file of included) this.addWatchFile(file);
      return `export default ${JSON.stringify(query ? [glslOf(text), text] : text)};`;
    },
  };
}
