import type { Buffers } from "../../gpu/buffers.js";
import { ReadbackRing } from "../../gpu/readback.js";
import type { Recorder } from "../../gpu/recorder.js";

/** With this many frames' reports outstanding, the GPU has fallen behind and is sent no more. */
export const MAX_FRAMES_IN_FLIGHT = 8;

/** In bytes: what the counters of a small world add to a report. */
const COUNTER_ROOM = 1024;

/** What must be remembered of a frame until its report comes back. */
export interface SentFrame {
  readonly number: number;
  readonly seconds: number;
  readonly stiffness: number;
  readonly isDormant: boolean;
}

/**
 * A frame's summary, its bodies' reports, and the counters as it left them. They are valid only during the callback.
 */
export interface Report {
  readonly data: ArrayBuffer;
  readonly counters: Uint32Array;
}

/** The reports that are in flight from one device. */
export class Reports {
  readonly ring: ReadbackRing;
  private readonly sent: { frame: SentFrame; countersStart: number; isStale: boolean }[] = [];

  constructor(private readonly buffers: Buffers) {
    this.ring = new ReadbackRing(buffers.device, MAX_FRAMES_IN_FLIGHT, buffers.get("report").size + COUNTER_ROOM);
  }

  /** Asks for the report of the frame that is being recorded. The ring must not be full. */
  ask(recorder: Recorder, frame: SentFrame): void {
    const report = this.buffers.get("report");
    recorder.read(this.ring, [report, this.buffers.get("counters")]);
    this.sent.push({ frame, countersStart: report.size, isStale: false });
  }

  /** Passes on the reports that have arrived, oldest first. One that is outdated or lost is passed as undefined. */
  receive(consume: (frame: SentFrame, report: Report | undefined) => void): void {
    this.ring.receive((data) => {
      const { frame, countersStart, isStale } = this.sent.shift()!;
      consume(frame, data && !isStale ? { data, counters: new Uint32Array(data, countersStart) } : undefined);
    });
    if (this.ring.isFull) this.ring.poll();
  }

  outdate(): void {
    for (const sent of this.sent) sent.isStale = true;
  }
}
