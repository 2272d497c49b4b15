// A mark is a hash of whatever decides how something acts on the material. Saves hold marks, but one that no longer
// matches only wakes the material.

import type { Vec3 } from "../gpu/table.js";

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);

/** Mixes a number into a mark, as the GPU would see it. The result has 30 bits, which no engine needs to box. */
export function marked(mark: number, value: number): number {
  float[0] = value + 0;
  const mixed = Math.imul(mark ^ bits[0] ^ (bits[0] >>> 15), 0x85ebca6b) + 1;
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 2;
}

export function markedByVector(mark: number, { x, y, z }: Vec3): number {
  return marked(marked(marked(mark, x), y), z);
}

export function markedByAll(mark: number, values: ArrayLike<number>): number {
  let result = mark;
  for (let i = 0; i < values.length; i++) result = marked(result, values[i]);
  return result;
}
