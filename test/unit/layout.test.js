import { expect, test } from "vitest";
import { constantOf, layoutOf } from "../../plugin/gpu/layout.ts";
import { Table } from "../../plugin/gpu/table.ts";
import { ALARM, BODY_REPORT, FIELD, MATERIAL, SUMMARY } from "../../plugin/simulation/layouts.ts";
import report from "../../shaders/simulation/report.wgsl";

const SOURCE = `
  const LIMIT = 48u;
  struct Pair { a: vec3f, b: vec3f, }
  struct Sample { flag: u32, plane: vec2f, place: vec3f, count: atomic<i32>, pair: Pair, turn: mat3x3f, last: f32, }`;

test("fields are laid out by WGSL's rules", () => {
  const { fields, bytes } = layoutOf(SOURCE, "Sample");
  const offsets = Object.fromEntries([...fields].map(([name, { offset }]) => [name, 4 * offset]));
  expect(offsets).toEqual({
    flag: 0,
    plane: 8,
    place: 16,
    count: 28,
    pair: 32,
    "pair.a": 32,
    "pair.b": 48,
    turn: 64,
    last: 112,
  });
  expect(bytes).toBe(128);
  expect(constantOf(SOURCE, "LIMIT")).toBe(48);
});

test("a table writes each field as its own type, and keeps its rows as it grows", () => {
  const table = new Table(layoutOf(SOURCE, "Sample"), 2);
  table.row(1).set("count", -3).set("last", 0.5);
  table.reserve(5);
  expect([new Int32Array(table.data)[39], new Float32Array(table.data)[60], table.rows]).toEqual([-3, 0.5, 8]);
  expect(() => table.get("missing")).toThrow("Sample has no field missing");
});

test("the summary takes exactly one row of the report", () => {
  expect(report).toContain(`@size(${BODY_REPORT.bytes}) summary`);
  expect(SUMMARY.bytes).toBeLessThanOrEqual(BODY_REPORT.bytes);
});

test("the rows of uniform arrays are multiples of 16 bytes, which not every browser checks", () => {
  expect([ALARM, FIELD, MATERIAL].map(({ bytes }) => bytes % 16)).toEqual([0, 0, 0]);
});
