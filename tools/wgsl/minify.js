// Shortens the text of compute shaders. Lines keep their numbers, so that an error can still be traced to its file.

import { computeFiles, readPart } from "./link.js";

/** Only names of several words are shortened. None of those that Silt declares is also one of WGSL's own. */
const LONG_NAME = /\b(?:[a-z]+[A-Z]\w*|[A-Z][A-Z_]{3,})\b/g;
const DECLARED = /\b(?:fn|let|var|const) (\w+)|(\w+):/g;
/** The host asks for entry points and overrides by name. */
const ASKED_FOR = /@compute.*\nfn (\w+)|override (\w+)/g;

let shortNames;

/** Every file must shorten a name in the same way, since files are joined at run time. */
function findShortNames() {
  const text = computeFiles()
    .map((path) => readPart(path).text)
    .join("");
  const namesIn = (pattern) => new Set([...text.matchAll(pattern)].map(([, first, second]) => first ?? second));
  const [declared, kept] = [namesIn(DECLARED), namesIn(ASKED_FOR)];
  const counts = new Map();
  for (const [name] of text.matchAll(LONG_NAME))
    if (declared.has(name) && !kept.has(name)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const commonestFirst = [...counts].sort(([, a], [, b]) => b - a);
  return new Map(commonestFirst.map(([name], index) => [name, `_${index.toString(36)}`]));
}

export function minify(text) {
  shortNames ??= findShortNames();
  return text.replace(/^(?!\/\/).+/gm, (line) =>
    line.replace(LONG_NAME, (name) => shortNames.get(name) ?? name).replace(/(?<!>) ?([=,:;{}()[\]*+%^!]) ?/g, "$1"),
  );
}
