import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readBakes, writeBakes } from "../../plugin/simulation/bvh/file.ts";
import { buildBvh } from "../../plugin/simulation/bvh/build.ts";
import { finish } from "../../plugin/simulation/bvh/slices.ts";
import { fingerprintOf } from "../../plugin/simulation/bvh/fingerprint.ts";
import wedge from "../fixtures/wedge.json";

const stored = new Uint8Array(readFileSync(new URL("../fixtures/wedge.v1.bake", import.meta.url)));
const refusal = (words) => expect.objectContaining({ code: "invalid-file", message: expect.stringContaining(words) });

test("a file is read back as it was written, from any offset in its buffer", () => {
  const bakes = new Map([
    [7, finish(buildBvh(wedge))],
    [9, finish(buildBvh({ positions: [], indices: [] }))],
  ]);
  const padded = new Uint8Array([0, ...new Uint8Array(writeBakes(bakes))]);
  expect(readBakes(padded.subarray(1))).toEqual(bakes);
});

test("the stored file of format 1 has its mesh's fingerprint", () => {
  expect([...readBakes(stored).keys()]).toEqual([fingerprintOf(wedge)]);
});

test("a mirrored mesh has another fingerprint", () => {
  const mirrored = { ...wedge, positions: wedge.positions.map((value, i) => (i % 3 === 0 && value ? -value : value)) };
  expect(fingerprintOf(mirrored)).not.toBe(fingerprintOf(wedge));
});

test("a file cut short anywhere, or with any byte changed, is refused", () => {
  for (let at = 0; at < stored.length; at++) {
    expect(() => readBakes(stored.subarray(0, at))).toThrow(refusal("bake "));
    expect(() => readBakes(stored.with(at, stored[at] ^ 0x81))).toThrow(refusal("bake "));
  }
});

test("a foreign file and a newer one are refused by name", () => {
  expect(() => readBakes(new TextEncoder().encode("<!doctype html> Not found"))).toThrow(refusal("not a Silt bake"));
  expect(() => readBakes(stored.with(8, 2))).toThrow(refusal("format version 2"));
});

test("a tree that loops is refused, though its checksum is right", () => {
  const looping = finish(buildBvh(wedge));
  looping.words[8 + 3] = 0;
  expect(() => readBakes(writeBakes(new Map([[1, looping]])))).toThrow(refusal("damaged"));
});
