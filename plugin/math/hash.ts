// Hashes of whatever determines how something acts on the material, for detecting changes. Saves hold these hashes, but
// one that no longer matches only wakes the material.

import type { Vec3 } from "./vector.js";

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);

/**
 * Mixes a number, rounded to a 32-bit float as on the GPU, into a hash. The result has 30 bits, so that every
 * JavaScript engine can hold it without allocating.
 */
export function hashNumber(hash: number, value: number): number {
  float[0] = value + 0;
  const mixed = Math.imul(hash ^ bits[0] ^ (bits[0] >>> 15), 0x85ebca6b) + 1;
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 2;
}

export function hashVector(hash: number, { x, y, z }: Vec3): number {
  return hashNumber(hashNumber(hashNumber(hash, x), y), z);
}

export function hashNumbers(hash: number, values: ArrayLike<number>): number {
  let result = hash;
  for (let i = 0; i < values.length; i++) result = hashNumber(result, values[i]);
  return result;
}
