// Helpers for an extension's section of a saved world.

import type { Buffers } from "../../gpu/buffers.js";
import { readAsync } from "../../gpu/readback.js";

/** A frame counter wraps at this value, so that a 32-bit float in a save holds it exactly. */
export const TICK_PERIOD = 2 ** 24;

export async function readFloatsAsync(buffers: Buffers, name: string, count: number): Promise<Float32Array> {
  return new Float32Array(await readAsync(buffers.device, buffers.get(name), 4 * count));
}

export function writeFloats(buffers: Buffers, name: string, floats: Float32Array): void {
  buffers.device.queue.writeBuffer(buffers.get(name), 0, floats.slice());
}

export function joinFloats(...arrays: ArrayLike<number>[]): Float32Array {
  const joined = new Float32Array(arrays.reduce((total, { length }) => total + length, 0));
  arrays.reduce((at, array) => (joined.set(array, at), at + array.length), 0);
  return joined;
}
