import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

const INCLUDE = /^#include "(.+)"$/gm;

/** Gives a shader's text with each `#include "path"` replaced by that file, once, and without comments. */
export function expandShader(path, included = new Set()) {
  if (included.has(path)) return "";
  included.add(path);
  return readFileSync(path, "utf8")
    .replace(/\r\n/g, "\n")
    .replace(/ *\/\/.*/g, "")
    .replace(INCLUDE, (_, name) => expandShader(resolve(dirname(path), name), included))
    .replace(/\n{2,}/g, "\n");
}

/** A Rollup and Vite plugin that imports a .wgsl file as its text. */
export function wgsl() {
  return {
    name: "wgsl",
    load(id) {
      if (!id.endsWith(".wgsl")) return null;
      const included = new Set();
      const text = expandShader(id, included);
      for (const path of included) this.addWatchFile(path);
      return `export default ${JSON.stringify(text)};`;
    },
  };
}
