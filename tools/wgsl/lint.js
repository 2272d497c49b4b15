// Refuses WGSL that Chromium takes and another browser does not, or gets wrong. Run as a script, it checks every
// compute shader.

import { fileURLToPath } from "node:url";
import * as wgsl from "wgsl_reflect/wgsl_reflect.module.js";
import { computeFiles, nameOf, readPart } from "./link.js";
import { parse } from "./reflect.js";

/** The built-in functions that take a pointer into a buffer. */
const TAKES_POINTER = /^(atomic[A-Z]\w+|arrayLength|workgroupUniformLoad)$/;

const isCall = (node) => node instanceof wgsl.Call || node instanceof wgsl.CallExpr;
const isAddress = (node) => node instanceof wgsl.UnaryOperator && node.operator === "&";

/** Each takes a node, its parent and what is known of the file, and returns what is wrong, if anything. */
const RULES = [
  // WebKit pastes a pointer's initialiser at each use, so its side effects repeat (WebKit pull 18553). It also leaves a
  // struct that is read through one in its packed form, which does not compile.
  (node, parent, { buffers }) => {
    if (!isAddress(node) || (isCall(parent) && TAKES_POINTER.test(parent.name))) return undefined;
    if (!isCall(parent)) return "Safari mistranslates a named pointer. Name the index, or copy the value.";
    return buffers.has(rootOf(node.right)) && "Safari mistranslates a pointer into a buffer. Pass the index.";
  },
  (node) =>
    node instanceof wgsl.Function &&
    node.returnType &&
    node.body.at(-1) instanceof wgsl.Loop &&
    "Firefox refuses a function that ends in a loop. Break out of it, and return after it.",
  (node) =>
    (node instanceof wgsl.Enable || node instanceof wgsl.Requires || (isCall(node) && /^subgroup/.test(node.name))) &&
    "Not every browser has this extension. Use core WGSL.",
  (node, _, { buffers, locals, allBuffers }) =>
    node instanceof wgsl.VariableExpr &&
    allBuffers.has(node.name) &&
    !buffers.has(node.name) &&
    !locals.has(node.name) &&
    `Declare the buffer ${node.name}, or include a file that does.`,
];

/** The problems of a file, each as a line that says where it is. `allBuffers` are the names that any file declares. */
export function lint(path, allBuffers = new Set()) {
  const { own, parts, lineOf } = parse(path);
  const buffers = new Set(parts.flatMap((part) => part.buffers.map(({ name }) => name)));
  return own.flatMap((declaration) => {
    const nodes = [...walk(declaration)];
    const isLocal = (node) => [wgsl.Let, wgsl.Var, wgsl.Const, wgsl.Argument].some((kind) => node instanceof kind);
    const locals = new Set(nodes.filter(([node]) => isLocal(node)).map(([{ name }]) => name));
    return nodes.flatMap(([node, parent]) =>
      RULES.map((rule) => rule(node, parent, { buffers, locals, allBuffers }))
        .filter(Boolean)
        .map((problem) => `shaders/${nameOf(path)}:${lineOf(node)}: ${problem}`),
    );
  });
}

/** Every node of a tree, with its parent. The parser's own `search` passes over indices and arguments. */
function* walk(node, parent, seen = new Set()) {
  if (seen.has(node)) return;
  seen.add(node);
  yield [node, parent];
  for (const [key, value] of Object.entries(node)) {
    // These lead to other declarations.
    if (["initializer", "calls", "type", "returnType"].includes(key)) continue;
    for (const child of [value].flat()) if (child instanceof wgsl.Node) yield* walk(child, node, seen);
  }
}

function rootOf(expression) {
  return expression.contents ? rootOf(expression.contents[0]) : expression.name;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const files = computeFiles();
  const allBuffers = new Set(files.flatMap((path) => readPart(path).buffers.map(({ name }) => name)));
  const problems = files.flatMap((path) => lint(path, allBuffers));
  for (const problem of problems) console.error(problem);
  process.exitCode = problems.length > 0 ? 1 : 0;
}
