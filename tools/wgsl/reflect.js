// Finds what TypeScript needs to know of a compute shader's file. plugin/gpu/shader.ts has the types of the results.

import { Const, WgslParser, WgslReflect } from "wgsl_reflect/wgsl_reflect.module.js";
import { link, nameOf } from "./link.js";

/** WebGPU's default `maxStorageBuffersPerShaderStage`. */
const MAX_STORAGE_BUFFERS = 8;

/** Links and parses a file. `own` are the declarations of the file itself, and `lineOf` gives a node's line in it. */
export function parse(path) {
  const linked = link(path);
  const countLines = (text) => text.split("\n").length - 1;
  const length = countLines(linked.parts.at(-1).text);
  const start = countLines(linked.code) - countLines(linked.declarations) - length + 1;
  let ast;
  try {
    ast = new WgslParser().parse(linked.code);
  } catch (error) {
    const line = linked.code.split("\n")[/Line: (\d+)/.exec(error.message)?.[1] - 1];
    throw new Error(`${nameOf(path)} cannot be parsed: ${error.message}\n${line ?? ""}`, { cause: error });
  }
  const lineOf = (node) => (node.startLine ?? node.line) - start;
  return { ...linked, ast, lineOf, own: ast.filter((node) => lineOf(node) > 0 && lineOf(node) < length) };
}

/**
 * `exports` are the file's own structs and scalar constants. A struct `BodyReport` is exported as `BODY_REPORT`.
 * `shader` is undefined unless the file has entry points.
 */
export function reflect(path) {
  const { ast, own, ...linked } = parse(path);
  const reflection = new WgslReflect();
  reflection.updateAST(ast);
  const exports = new Map();
  for (const node of own) {
    const struct = reflection.getStructInfo(node.name);
    const value = struct ? layoutOf(struct) : node instanceof Const ? numberOf(node) : undefined;
    if (value === undefined) continue;
    const name = node.name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toUpperCase();
    if (exports.has(name)) throw new Error(`${nameOf(path)} would export ${name} twice.`);
    exports.set(name, value);
  }
  return { ...linked, exports, shader: shaderOf(nameOf(path), reflection) };
}

/** Offsets and the stride are in 4-byte words. The fields of a nested struct are named `outer.inner`. */
function layoutOf({ name, size, members }) {
  const fieldsOf = (members, prefix, start) =>
    members.flatMap(({ name, type, offset }) => {
      if (type.isStruct) return fieldsOf(type.members, `${prefix}${name}.`, start + offset);
      const typeName = type.isArray ? "array" : (type.name === "atomic" ? type.format : type).getTypeName();
      const scalar = /^([fiu])32$|([fiu])$/.exec(typeName);
      return [
        [prefix + name, { offset: (start + offset) / 4, type: typeName, scalar: scalar?.[1] ?? scalar?.[2] ?? "u" }],
      ];
    });
  return { name, bytes: size, stride: size / 4, fields: Object.fromEntries(fieldsOf(members, "", 0)) };
}

/** A float is given as it was written: the shortest decimal that rounds to it. */
function numberOf({ value: { value } }) {
  if (value?.data?.length !== 1) return undefined;
  const [number] = value.data;
  if (!(value.data instanceof Float32Array) || Number.isSafeInteger(number)) return number;
  const decimals = Array.from({ length: 9 }, (_, digits) => Number(number.toPrecision(digits + 1)));
  return decimals.find((decimal) => Math.fround(decimal) === number);
}

/** Its bindings are the buffers that any of its entry points uses. */
function shaderOf(name, { entry, uniforms, storage, overrides }) {
  if (entry.compute.length === 0) return undefined;
  const used = new Set(entry.compute.flatMap(({ resources }) => resources.map(({ name }) => name)));
  const bindingsOf = (variables, typeOf) =>
    variables
      .filter(({ name }) => used.has(name))
      .map(({ name, binding, access }) => ({ name, binding, type: typeOf(access) }));
  const stored = bindingsOf(storage, (access) => (access === "read_write" ? "storage" : "read-only-storage"));
  if (stored.length > MAX_STORAGE_BUFFERS)
    throw new Error(
      `${name} uses ${stored.length} storage buffers, and a default device binds ${MAX_STORAGE_BUFFERS}.`,
    );
  // Not every browser checks this.
  for (const { name: variable, type } of uniforms) {
    if (type.isArray && type.stride % 16 !== 0)
      throw new Error(
        `In ${name}, the rows of ${variable} are ${type.stride} bytes, and a uniform's must be a multiple of 16.`,
      );
  }
  if (overrides.length > 1 || overrides.some(({ type }) => type.name !== "bool"))
    throw new Error(`${name} may have only one override, and that must be a bool.`);
  return {
    name,
    entryPoints: entry.compute.map(({ name }) => name),
    bindings: [...bindingsOf(uniforms, () => "uniform"), ...stored],
    override: overrides[0]?.name,
  };
}
