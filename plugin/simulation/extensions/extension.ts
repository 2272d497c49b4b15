// The one seam through which anything is added to a simulation. docs/architecture.md shows how to use it.

import type { Buffers } from "../../gpu/buffers.js";
import type { Recorder } from "../../gpu/recorder.js";
import type { Space } from "../../math/space.js";
import type { Environment } from "../boundaries/environment.js";
import type { Materials } from "../particles/materials.js";
import type { Settings } from "../particles/settings.js";
import type { SpawnKind } from "../particles/spawns.js";
import type { Counters } from "../readback/counters.js";
import type { Statistics } from "../readback/statistics.js";
import type { Frame } from "../time/frame.js";
import type { Sleep } from "../time/sleep.js";
import type { SpriteLayer } from "./output.js";

/** Extensions that change the material take their turns in this order. The rest come after, and see what they did. */
export const Order = { forceFields: 0, gas: 1, scalars: 2, dust: 3, observer: 4 } as const;

/** A part of a simulation that has its own buffers and passes. It has only the hooks that it needs. */
export interface Extension {
  /** Default `Order.observer`. */
  readonly order?: number;
  /** Whether it needs frames even though the world has no particles. */
  readonly needsFrames?: boolean;
  /** Passes that take the place of the single-phase solver's. */
  readonly solver?: Solver;
  /** Its part of a saved world. */
  readonly section?: Section;

  /** Between frames, when the GPU's reports have been taken in. It may run the app's observers. */
  update?(): void;
  /** When the scene has been described for a frame, and before the time step is chosen. It may wake material. */
  describe?(): void;
  /** For each particle that the frame asks for, with its row among the spawns. */
  spawn?(row: number, kind: SpawnKind): void;
  /** Before the first neighbour rebuild of a frame that has substeps. */
  beginFrame?(recorder: Recorder): void;
  /** In each substep, between the stress pass and the pass that moves the particles. */
  applyForces?(recorder: Recorder): void;
  /** At the end of every frame, even one of no time. */
  endFrame?(recorder: Recorder): void;
  /** When the grains' sprites have been written again between frames. */
  updateSprites?(recorder: Recorder): void;
  /** What it has to draw, at a detail that keeps one sprite in `stride`. */
  spriteLayer?(stride: number): SpriteLayer | undefined;
  /** When the world has been emptied, or has moved to another device. */
  reset?(): void;
  /** Frees what it owns. Whoever added it calls this. */
  dispose(): void;
}

export interface Section {
  /** Its key in the file. */
  readonly name: string;
  /** Its copies must be queued before the first wait, so that they show the same moment as the particles. */
  saveAsync(): Promise<Float32Array>;
  /** Whether `load` could take words that were saved with this many particles. */
  canLoad(words: Float32Array, particles: number): boolean;
  /** Called after a reset, once the particles are back. */
  load(words: Float32Array): void;
}

/** The passes that differ between a world of one phase and a mixture. */
export interface Solver {
  /** Contacts are known by now. */
  listNeighbours(pass: GPUComputePassEncoder): void;
  /** At the end of a rebuild, when the lists are final. */
  finishRebuild?(pass: GPUComputePassEncoder): void;
  /** `substep` counts from the last rebuild. */
  updateStress(pass: GPUComputePassEncoder, substep: number): void;
  move(pass: GPUComputePassEncoder): void;
}

/** What an extension may use of its simulation. */
export interface Host {
  readonly settings: Settings;
  readonly space: Space;
  readonly materials: Materials;
  readonly environment: Readonly<Environment>;
  readonly statistics: Readonly<Statistics>;
  readonly counters: Counters;
  readonly sleep: Pick<Sleep, "addInfluence" | "keepAwake">;
  readonly frame: Readonly<Frame>;
  /** The simulation's own, which an extension's are made a child of. */
  readonly buffers: Buffers;
  /** For passes between frames. */
  readonly recorder: Recorder;
  readonly extensions: Extensions;
  /** There are no more particles than this. */
  readonly countBound: number;
  /** The seconds that all frames have covered. */
  readonly time: number;
  /** Changes whenever the particles do. Add to it to have them drawn afresh. */
  revision: number;
  /** Tells the app of a failure that no call of its own may be waiting on. */
  readonly logError: (error: Error) => void;
}

/** The extensions of one simulation. */
export class Extensions {
  /** In order. It is replaced and never changed, so a loop over it survives whatever an observer does. */
  list: readonly Extension[] = [];

  add(extension: Extension): void {
    const orderOf = ({ order = Order.observer }: Extension): number => order;
    this.list = [...this.list, extension].sort((a, b) => orderOf(a) - orderOf(b));
  }

  delete(extension: Extension): void {
    this.list = this.list.filter((other) => other !== extension);
  }

  get sections(): Section[] {
    return this.list.flatMap(({ section }) => section ?? []);
  }
}
