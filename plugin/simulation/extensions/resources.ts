import { Buffers } from "../../gpu/buffers.js";
import { Program } from "../../gpu/program.js";
import { readAsync } from "../../gpu/readback.js";
import type { WorldContext } from "../../scene/components/context.js";

/** A count of frames starts again here, so that a saved float holds it exactly. */
export const TICK_PERIOD = 2 ** 24;

/** A module's own buffers, beside the simulation's, and its programs on them. */
export interface Workshop<Name extends string> {
  readonly buffers: Buffers;
  readonly programs: Record<Name, Program>;
}

/** Compiles a module's programs, and then makes it. That fails if the world has been disposed meanwhile. */
export async function createModuleAsync<Name extends string, Made>(
  context: WorldContext,
  sources: Record<Name, string>,
  Kind: new (context: WorldContext, workshop: Workshop<Name>) => Made,
): Promise<Made> {
  const buffers = new Buffers(context.simulation.buffers.device, context.simulation.buffers);
  try {
    return new Kind(context, { buffers, programs: await Program.CreateAllAsync(buffers, sources) });
  } catch (error) {
    buffers.dispose();
    throw error;
  }
}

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
