// The bake file, which holds a collider's BVHs. docs/colliders.md describes the format.

import { SiltError } from "../../errors.js";
import type { Bvh } from "./build.js";
import { hashOf } from "./fingerprint.js";

/** "SILT" and "BAKE", as little-endian words. */
const MAGIC = [0x544c4953, 0x454b4142];
const VERSION = 1;
const HEADER_WORDS = 5;
const ENTRY_WORDS = 3;

/** The BVHs are keyed by the fingerprints of their triangles. */
export function writeBakes(bvhs: ReadonlyMap<number, Bvh>): ArrayBuffer {
  const length = [...bvhs.values()].reduce((total, { words }) => total + ENTRY_WORDS + words.length, HEADER_WORDS);
  const file = new Uint32Array(length);
  let at = HEADER_WORDS;
  for (const [fingerprint, { nodeCount, words }] of bvhs) {
    file.set([fingerprint, nodeCount, (words.length - 8 * nodeCount) / 12], at);
    file.set(words, at + ENTRY_WORDS);
    at += ENTRY_WORDS + words.length;
  }
  file.set([...MAGIC, VERSION, length, hashOf(file.subarray(HEADER_WORDS))]);
  return file.buffer;
}

export function readBakes(data: ArrayBuffer | ArrayBufferView): Map<number, Bvh> {
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  const file = new Uint32Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 2);
  const [first, second, version, length, checksum] = file;
  if (first !== MAGIC[0] || second !== MAGIC[1]) refuse("is not a Silt bake");
  if (file.length < HEADER_WORDS) refuse(`is cut short, at ${bytes.length} bytes`);
  if (version > VERSION) refuse(`has format version ${version}, and this Silt reads up to ${VERSION}`, "Update Silt");
  if (bytes.length !== 4 * length) refuse(`has ${bytes.length} bytes, and should have ${4 * length}`);
  if (version === 0 || checksum !== hashOf(file.subarray(HEADER_WORDS))) refuse("is damaged");

  const bvhs = new Map<number, Bvh>();
  for (let at = HEADER_WORDS; at < length;) {
    const [fingerprint, nodeCount, triangleCount] = file.subarray(at, (at += ENTRY_WORDS));
    const words = file.subarray(at, (at += 8 * nodeCount + 12 * triangleCount));
    if (!(at <= length) || !isWalkable(words, nodeCount, triangleCount)) refuse("is damaged");
    bvhs.set(fingerprint, { words, nodeCount });
  }
  return bvhs;
}

/** Whether every link leads forwards and every leaf is in range. A link that led backwards would hang the GPU. */
function isWalkable(words: Uint32Array, nodeCount: number, triangleCount: number): boolean {
  for (let node = 0; node < nodeCount; node++) {
    const leaf = words[8 * node + 7];
    if (words[8 * node + 3] <= node || (leaf >>> 3) + (leaf & 7) > triangleCount) return false;
  }
  return true;
}

function refuse(problem: string, remedy = "Pass what saveBakeAsync gave"): never {
  throw new SiltError("invalid-file", `bake ${problem}. ${remedy}, or leave bake out to make a new one.`);
}
