// The build's handling of shaders: linking, reflection and the lint rules.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { BODY_REPORT, REPORT } from "#shaders/simulation/report.wgsl";
import { Table } from "../../plugin/gpu/table.ts";
import { lint } from "../../tools/wgsl/lint.js";
import { reflect } from "../../tools/wgsl/reflect.js";

const folder = mkdtempSync(join(tmpdir(), "silt-wgsl-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Writes a shader's file, and returns its path. */
function shader(code, name = "main") {
  writeFileSync(join(folder, `${name}.wgsl`), `${code}\n`);
  return join(folder, `${name}.wgsl`);
}

const SAMPLE = `
  struct Pair { a: vec3f, b: vec3f, }
  struct Sample { flag: u32, plane: vec2f, place: vec3f, count: atomic<i32>, pair: Pair, turn: mat3x3f, last: f32, }`;

const offsetsOf = ({ fields }) =>
  Object.fromEntries(Object.entries(fields).map(([name, { offset }]) => [name, 4 * offset]));

test("fields are laid out by WGSL's rules", () => {
  const sample = reflect(shader(SAMPLE)).exports.get("SAMPLE");
  expect(offsetsOf(sample)).toEqual({
    flag: 0,
    plane: 8,
    place: 16,
    count: 28,
    "pair.a": 32,
    "pair.b": 48,
    turn: 64,
    last: 112,
  });
  expect(sample.bytes).toBe(128);
});

test("a struct needs no last comma, and its fields may have a size", () => {
  const { exports } = reflect(shader("struct A { a: f32, b: vec3f }\nstruct PaddedPair { @size(32) a: f32, b: u32 }"));
  expect(exports.get("A").bytes).toBe(32);
  expect(offsetsOf(exports.get("PADDED_PAIR"))).toEqual({ a: 0, b: 32 });
});

test("a file exports its own constants, as they were written", () => {
  shader("const LIMIT = 48u;", "other");
  const code = '#include "other.wgsl"\nconst TWICE = 2u * LIMIT;\nconst REACH = 2.3;\nconst ALL = 0xffffffffu;';
  expect(Object.fromEntries(reflect(shader(code)).exports)).toEqual({ TWICE: 96, REACH: 2.3, ALL: 2 ** 32 - 1 });
});

test("a table writes each field as its own type, and keeps its rows as it grows", () => {
  const table = new Table(reflect(shader(SAMPLE)).exports.get("SAMPLE"), 2);
  table.row(1).set("count", -3).set("last", 0.5);
  table.reserve(5);
  expect([new Int32Array(table.data)[39], new Float32Array(table.data)[60], table.rows]).toEqual([-3, 0.5, 8]);
});

test("a buffer that two files declare is bound once, for writing if either writes, and an unused one not at all", () => {
  shader(
    "var<storage, read_write> sums: array<u32>;\nvar<storage, read> spare: u32;\nfn add() { sums[0]++; }",
    "other",
  );
  const { bindings, entryPoints } = reflect(
    shader(`#include "other.wgsl"
      var<storage, read> sums: array<u32>;
      var<storage, read> limit: u32;
      @compute @workgroup_size(1) fn count() { if (sums[0] < limit) { add(); } }`),
  ).shader;
  expect(entryPoints).toEqual(["count"]);
  expect(bindings.map(({ name, type }) => `${name} ${type}`)).toEqual(["sums storage", "limit read-only-storage"]);
});

test("the build refuses buffers that disagree, more than a default device binds, and a uniform array of odd rows", () => {
  const using = (names) => `@compute @workgroup_size(1) fn main() { let sum = ${names.join(" + ")}; }`;
  shader("var<storage, read> a: f32;", "other");
  expect(() => reflect(shader('#include "other.wgsl"\nvar<storage, read> a: u32;'))).toThrow("declare a differently");
  const names = [..."abcdefghi"];
  const nine = names.map((name) => `var<storage, read> ${name}: u32;\n`).join("") + using(names);
  expect(() => reflect(shader(nine))).toThrow("uses 9 storage buffers");
  const odd = `struct Row { a: f32 }\nvar<uniform> rows: array<Row, 2>;\n${using(["rows[0].a"])}`;
  expect(() => reflect(shader(odd))).toThrow("rows of rows are 4 bytes");
});

test("the summary takes exactly one row of the report", () => {
  expect(4 * REPORT.fields.bodies.offset).toBe(BODY_REPORT.bytes);
});

const lintOf = (code) =>
  lint(
    shader(`struct Proxy { velocity: vec3f, count: atomic<u32> }
      var<storage, read_write> proxies: array<Proxy>;
      ${code}`),
    new Set(["proxies", "contacts"]),
  );

test.each([
  ["fn f() -> vec3f { let proxy = &proxies[0]; return proxy.velocity; }", "Safari mistranslates a named pointer"],
  ["fn f() { for (;;) { if (true) { let p = &proxies[atomicAdd(&proxies[0].count, 1u)]; } } }", "a named pointer"],
  ["fn f() -> u32 { return 1u + g((&proxies[0])); }", "Safari mistranslates a"],
  ["fn f() { g(&proxies[0].velocity); }", "a pointer into a buffer"],
  ["fn f() -> bool { loop { if (true) { return true; } } }", "Firefox refuses a function that ends in a loop"],
  ["fn f() -> u32 { return subgroupAdd(1u); }", "Not every browser"],
  ["fn f() -> f32 { return proxies[contacts[0].body].velocity.x; }", "Declare the buffer contacts"],
])("the linter refuses %s", (code, problem) => {
  expect(lintOf(code)).toEqual([expect.stringMatching(new RegExp(`main.wgsl:3: .*${problem}`))]);
});

test("the linter allows pointers to local variables, and those that atomics take", () => {
  const code =
    "fn f(contacts: u32) { var sum = contacts; g(&sum); atomicAdd(&proxies[arrayLength(&proxies)].count, 1u); }";
  expect(lintOf(code)).toEqual([]);
});
