// Shortens compute shaders for shipping. Each name gets one short form in all files, since they are joined at run time.

import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
/** WGSL's own words that are as short as ours. */
const RESERVED = ["as", "do", "fn", "if", "of"];
/** A struct's body and an attribute are matched whole, so that the names in them can be passed over. */
const NAMES = /struct \w+ \{[^}]*\}|@builtin\(\w+\)|(?<![\w.@])[A-Za-z]\w*/g;

function textOf(folder, extension) {
  const files = readdirSync(join(root, folder), { recursive: true }).filter((file) => file.endsWith(extension));
  return files
    .sort()
    .map((file) => readFileSync(join(root, folder, file), "utf8").replace(/\/\/.*/g, ""))
    .join("\n");
}

const captured = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name);

function* shortNames(taken) {
  for (const first of ["", ...LETTERS]) {
    for (const second of LETTERS) if (!taken.has(first + second)) yield first + second;
  }
}

/** The names that shaders declare and the CPU does not look for, with the commonest given the shortest forms. */
function chooseNames() {
  const text = ["gpu", "simulation", "visuals", "modules"]
    .map((folder) => textOf(`shaders/${folder}`, ".wgsl"))
    .join("\n");
  const code = text.replace(/struct \w+ \{[^}]*\}/g, "");
  const functions = new Set(captured(code, /\bfn (\w+)/g));
  const kept = new Set([
    // Constants that the CPU may read.
    ...captured(textOf("plugin", ".ts"), /"(\w+)"/g).map((name) => name.toUpperCase()),
    ...captured(code, /@binding\(\d+\) var<[^>]+> (\w+)/g),
    ...captured(code, /@compute[^{]*?fn (\w+)/g),
    // A variable may have the name of a built-in function.
    ...captured(code, /(\w+)\(/g).filter((name) => !functions.has(name)),
  ]);
  const declared = new Set([
    ...functions,
    ...captured(code, /\b(?:let|var|const) (\w+)/g),
    ...captured(code, /(\w+): /g),
  ]);
  const counts = new Map();
  for (const name of code.match(NAMES)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const renamed = [...declared].filter((name) => !kept.has(name)).sort((a, b) => counts.get(b) - counts.get(a));
  const forms = shortNames(new Set([...RESERVED, ...[...counts.keys()].filter((name) => !renamed.includes(name))]));
  return new Map(renamed.map((name) => [name, forms.next().value]));
}

/** Returns a function that shortens a file of shaders/ without its comments. It leaves alone the lines that the CPU parses. */
export function createCompactor() {
  const names = chooseNames();
  const rename = (name) => names.get(name) ?? name;
  const squeeze = (text) =>
    text
      .replace(/\s*([-+*/%=(){}[\],;:|^?!])\s*(?![-+*])/g, "$1")
      .replace(/ ?(->|&&) ?| (&) /g, "$1$2")
      .replace(/ (<=|>=) ?/g, "$1")
      .replace(/(?<=\d\.)0\b|\b0(?=\.[1-9])/g, "");
  const compact = (source) =>
    source
      .replace(NAMES, (name) => (name.startsWith("struct ") ? name.replace(/\b[A-Z_]{4,}\b/g, rename) : rename(name)))
      .split(/(struct \w+ \{[^}]*\}|^(?:@group|const [A-Z_]{3}|override).*)/m)
      .map((piece, i) => (i % 2 === 0 ? squeeze(piece) : piece.replaceAll("\n", "")))
      .join("")
      .trim();
  return (source, path) => (resolve(path).startsWith(join(root, "shaders")) ? compact(source) : source);
}
