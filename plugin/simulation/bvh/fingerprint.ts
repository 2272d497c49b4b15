import type { Triangles } from "./build.js";
import { finish, type Task } from "./slices.js";

/** A copy of some triangles that can be handed to a worker. */
export interface TrianglesCopy extends Triangles {
  readonly positions: Float32Array<ArrayBuffer>;
  readonly indices: Uint32Array<ArrayBuffer>;
  readonly fingerprint: number;
}

const CHUNK = 8192;
const EMPTY_HASH = 0x811c9dc5;

const chunkFloats = new Float32Array(CHUNK);
const chunkWords = new Uint32Array(chunkFloats.buffer);

/** 32-bit FNV-1a, over words in place of bytes. */
export function hashOf(words: Uint32Array, start = EMPTY_HASH): number {
  let hash = start;
  for (let i = 0; i < words.length; i++) hash = Math.imul(hash ^ words[i], 0x01000193);
  return hash >>> 0;
}

/** Identifies the triangles that a BVH was built from. Bake files hold it, so it must not change. */
export function fingerprintOf(triangles: Triangles): number {
  return finish(fingerprint(triangles));
}

export function* copyTriangles(triangles: Triangles): Task<TrianglesCopy> {
  const positions = yield* copy(triangles.positions, new Float32Array(triangles.positions.length));
  const indices = yield* copy(triangles.indices, new Uint32Array(triangles.indices.length));
  return { positions, indices, fingerprint: yield* fingerprint({ positions, indices }) };
}

function* copy<Target extends Float32Array | Uint32Array>(source: ArrayLike<number>, target: Target): Task<Target> {
  for (let start = 0; start < target.length; start += CHUNK) {
    readChunk(source, start, target.subarray(start, start + CHUNK));
    yield;
  }
  return target;
}

function* fingerprint({ positions, indices }: Triangles): Task<number> {
  let hash = EMPTY_HASH;
  for (let start = 0; start < positions.length; start += CHUNK) {
    const bits = chunkWords.subarray(0, readChunk(positions, start, chunkFloats));
    // FNV propagates a change only to higher bits, so two flipped sign bits would cancel.
    for (let i = 0; i < bits.length; i++) bits[i] ^= bits[i] >>> 16;
    hash = hashOf(bits, hash);
    yield;
  }
  for (let start = 0; start < indices.length; start += CHUNK) {
    hash = hashOf(chunkWords.subarray(0, readChunk(indices, start, chunkWords)), hash);
    yield;
  }
  return hash;
}

/** Copies numbers from `start` into `chunk`, and returns how many there were. */
function readChunk(source: ArrayLike<number>, start: number, chunk: Float32Array | Uint32Array): number {
  const length = Math.min(source.length - start, chunk.length);
  for (let i = 0; i < length; i++) chunk[i] = source[start + i];
  return length;
}
