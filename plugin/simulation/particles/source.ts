import type { Bounds } from "../../math/bounds.js";
import type { Frame } from "../time/frame.js";
import type { Spawns } from "./spawns.js";

/** Anything that adds particles to a world: all at once, as a volume does, or over time, as an emitter does. */
export interface ParticleSource {
  /**
   * The number of particles that it has yet to place at once. They are placed in frames of zero duration, before time
   * advances.
   */
  readonly pendingCount: number;
  /** Whether it emits particles as time passes. */
  readonly isPouring: boolean;
  /** Adds to `extent` where it is now. */
  addPlaceTo(extent: Bounds): void;
  /** Adds to `extent` every place where it may emit in a frame. Returns the top speed to plan for. */
  locate(seconds: number, extent: Bounds): number;
  /** Adds the frame's particles to `spawns`, once the frame has been divided into substeps. */
  emit(spawns: Spawns, frame: Readonly<Frame>): void;
  /** Called in place of `locate` and `emit`, when time passes and it is not pouring. */
  skip(): void;
  /** Drops what it was about to emit, since the world has been reset. */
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
