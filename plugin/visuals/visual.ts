import { Buffers } from "../gpu/buffers.js";
import type { Layout } from "../gpu/layout.js";
import { Program } from "../gpu/program.js";
import type { Recorder } from "../gpu/recorder.js";
import type { Effect } from "../simulation/passes.js";
import type { Frame } from "../simulation/time/frame.js";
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
export abstract class Visual<Name extends string> implements Effect {
  protected readonly buffers: Buffers;
  /** Undefined until they are compiled. */
  protected programs?: Record<Name, Program>;

  protected constructor(
    protected readonly simulation: Simulation,
    sources: Record<Name, string>,
  ) {
    this.buffers = new Buffers(simulation.buffers.device, simulation.buffers);
    void Program.CreateAllAsync(this.buffers, sources).then((programs) => (this.programs = programs));
    simulation.effects.add(this);
  }

  get isReady(): boolean {
    return this.programs !== undefined;
  }

  abstract encode(recorder: Recorder, work: Frame): void;

  reset(): void {}

  dispose(): void {
    this.simulation.effects.delete(this);
    this.buffers.dispose();
  }
}

/** A visual that needs no history, and is built only when it is to be seen. */
export abstract class OnDemandVisual<Name extends string> extends Visual<Name> {
  private shownRevision = -1;

  /** A frame that will be drawn takes it along, and so still makes one submit. */
  encode(recorder: Recorder, work: Frame): void {
    if (!work.isDrawn || !this.programs || this.shownRevision === this.simulation.revision) return;
    this.build(recorder, this.programs);
    this.shownRevision = this.simulation.revision;
  }

  /** Builds it now, if the particles have changed in some other way. */
  update(): void {
    const { recorder, revision } = this.simulation;
    if (revision === this.shownRevision || !this.programs) return;
    this.build(recorder.begin(), this.programs);
    recorder.submit();
    this.shownRevision = revision;
  }

  protected abstract build(recorder: Recorder, programs: Record<Name, Program>): void;

  protected invalidate(): void {
    this.shownRevision = -1;
  }
}
