import { Buffers } from "../gpu/buffers.js";
import type { Layout } from "../gpu/layout.js";
import { Program } from "../gpu/program.js";
import type { Simulation } from "../simulation/simulation.js";

/** Where compute passes leave something to be drawn: buffers by name, since they may be replaced. */
export interface Output {
  readonly buffers: Buffers;
  /** An array of vertices or of instances. */
  readonly records: string;
  readonly layout: Layout;
  /** Only every `stride`th record is drawn. */
  readonly stride?: number;
  readonly indices?: string;
  /** An array of `Draw`, with one for each stride from 1. With indices, the second counts the vertices. */
  readonly draws: string;
}

/** Compute passes that turn particles into something to draw. They have buffers of their own, and never act back. */
export abstract class Visual<Name extends string> {
  protected readonly buffers: Buffers;
  /** Undefined until they are compiled. */
  protected programs?: Record<Name, Program>;
  private shownRevision = -1;

  protected constructor(
    protected readonly simulation: Simulation,
    sources: Record<Name, string>,
  ) {
    this.buffers = new Buffers(simulation.buffers.device, simulation.buffers);
    void Program.CreateAllAsync(this.buffers, sources).then((programs) => void (this.programs = programs));
  }

  get isReady(): boolean {
    return this.programs !== undefined;
  }

  dispose(): void {
    this.buffers.dispose();
  }

  /** Whether the particles have changed since this last returned true. */
  protected takeChange(): boolean {
    if (this.shownRevision === this.simulation.revision) return false;
    this.shownRevision = this.simulation.revision;
    return true;
  }

  protected invalidate(): void {
    this.shownRevision = -1;
  }
}
