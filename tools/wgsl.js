import { readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";

const INCLUDE = /^#include "(.+)"$/gm;

/** A shader file without its comments and indentation. */
function readShader(path) {
  return readFileSync(path, "utf8")
    .replace(/\r\n/g, "\n")
    .replace(/ *\/\/.*/g, "")
    .replace(/^\s+/gm, "");
}

/** Gives a shader's text with each `#include "path"` replaced by that file, once. */
export function expandShader(path, included = new Set()) {
  if (included.has(path)) return "";
  included.add(path);
  return readShader(path).replace(INCLUDE, (_, name) => expandShader(resolve(dirname(path), name), included));
}

/**
 * A Rollup and Vite plugin that imports a .wgsl file as its text, shortened. With `?plain` it is left as Babylon reads it.
 * WGSL's declarations may come in any order, so the first kind joins its files at run time, and each is bundled once.
 */
export function wgsl() {
  const compact = (text) => text;
  return {
    name: "wgsl",
    enforce: "pre",
    resolveId: (path, importer) =>
      /\.wgsl\?(plain|part)$/.test(path) && path.startsWith(".") ? resolve(dirname(importer), path) : null,
    load(id) {
      const [path, query] = id.split("?");
      if (!path.endsWith(".wgsl") || ![undefined, "plain", "part"].includes(query)) return null;
      const included = new Set();
      const text = expandShader(path, included);
      for (const file of included) this.addWatchFile(file);
      if (query === "plain") return `export default ${JSON.stringify(text)};`;
      if (query === "part")
        return `export default ${JSON.stringify(compact(readShader(path).replace(INCLUDE, ""), path))};`;
      const imports = [...included].map(
        (file, i) => `import part${i} from ${JSON.stringify(`./${relative(dirname(path), file)}?part`)};`,
      );
      return `${imports.join("\n")}\nexport default ${imports.map((_, i) => `part${i}`).join(" + ")};`;
    },
  };
}
