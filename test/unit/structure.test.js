// The shape of the source, which docs/architecture.md describes.

import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));
const MOST_FILES = 15;

const filesIn = (folder) =>
  readdirSync(root + folder, { recursive: true })
    .filter((name) => /\.(ts|js|wgsl)$/.test(name))
    .map((name) => posix.join(folder, name.replaceAll("\\", "/")));

/** The files of its own tree that a file imports or includes, even if only for their types. */
function importsOf(file) {
  const text = readFileSync(root + file, "utf8");
  const names = file.endsWith(".wgsl")
    ? [...text.matchAll(/^#include "(.+)"/gm)].map(([, name]) => name)
    : ts.preProcessFile(text).importedFiles.flatMap(({ fileName }) => (fileName.startsWith(".") ? fileName : []));
  return names.map((name) => posix.join(posix.dirname(file), name));
}

/** Some folders that import each other in a circle, or undefined if there are none. */
function findCircle(files) {
  const needs = new Map();
  for (const file of files) {
    const folder = posix.dirname(file);
    const others = importsOf(file)
      .map(posix.dirname)
      .filter((other) => other !== folder);
    needs.set(folder, new Set([...(needs.get(folder) ?? []), ...others]));
  }
  const cleared = new Set();
  const visit = (folder, trail) => {
    if (trail.includes(folder)) return [...trail.slice(trail.indexOf(folder)), folder];
    if (cleared.has(folder)) return undefined;
    const circle = [...(needs.get(folder) ?? [])].map((next) => visit(next, [...trail, folder])).find(Boolean);
    cleared.add(folder);
    return circle;
  };
  return [...needs.keys()].map((folder) => visit(folder, [])).find(Boolean);
}

test.each(["plugin", "shaders"])("no folders of %s import each other in a circle", (tree) => {
  // Nothing imports the entry, so it is in no circle.
  const files = filesIn(tree).filter((file) => file !== "plugin/index.ts");
  expect(files.flatMap(importsOf).length).toBeGreaterThan(100);
  expect(findCircle(files)).toBeUndefined();
});

test(`no folder has more than ${MOST_FILES} source files`, () => {
  const folders = ["plugin", "shaders", "demos", "tools", "test"].flatMap(filesIn).map(posix.dirname);
  const isCrowded = (folder) => folders.filter((other) => other === folder).length > MOST_FILES;
  expect([...new Set(folders)].filter(isCrowded)).toEqual([]);
});
