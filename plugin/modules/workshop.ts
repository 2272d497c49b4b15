import { Buffers } from "../gpu/buffers.js";
import { Program } from "../gpu/program.js";
import { readAsync } from "../gpu/readback.js";
import type { Simulation } from "../simulation/simulation.js";

/** A count of frames starts again here, so that a saved float holds it exactly. */
export const TICK_PERIOD = 2 ** 24;

/** A module's own buffers, beside the simulation's, and its programs on them. */
export interface Workshop<Name extends string> {
  readonly buffers: Buffers;
  readonly programs: Record<Name, Program>;
}

export async function createWorkshopAsync<Name extends string>(
  simulation: Simulation,
  sources: Record<Name, string>,
): Promise<Workshop<Name>> {
  const buffers = new Buffers(simulation.buffers.device, simulation.buffers);
  try {
    return { buffers, programs: await Program.CreateAllAsync(buffers, sources) };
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

export function joinFloats(...parts: ArrayLike<number>[]): Float32Array {
  const joined = new Float32Array(parts.reduce((total, { length }) => total + length, 0));
  parts.reduce((at, part) => (joined.set(part, at), at + part.length), 0);
  return joined;
}
