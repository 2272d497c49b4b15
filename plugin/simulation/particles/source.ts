import type { Bounds } from "../../math/bounds.js";
import type { Frame } from "../time/frame.js";
import type { Spawns } from "./spawns.js";

/** Anything that gives a world particles: at once, as a volume does, or as time passes, as an emitter does. */
export interface ParticleSource {
  /** The particles that it has yet to place at once. They go in frames of no time, before time goes on. */
  readonly pendingCount: number;
  /** Whether it gives particles as time passes. */
  readonly isPouring: boolean;
  /** Adds to `extent` every place where it may give a particle in a frame. Returns the top speed to plan for. */
  locate(seconds: number, extent: Bounds): number;
  /** Asks for the frame's particles, once that has been divided into substeps. */
  emit(spawns: Spawns, frame: Readonly<Frame>): void;
  /** Called in place of both, when time passes and it is not pouring. */
  skip(): void;
  /** Drops what it was about to give, since the world has been reset. */
  cancel(): void;
}

export function countPending(sources: Iterable<ParticleSource>): number {
  let count = 0;
  for (const { pendingCount } of sources) count += pendingCount;
  return count;
}

export function isAnyPouring(sources: Iterable<ParticleSource>): boolean {
  for (const { isPouring } of sources) if (isPouring) return true;
  return false;
}
