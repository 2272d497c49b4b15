import { Usage } from "./flags.js";
import { readAsync, type ReadbackRing } from "./readback.js";

const MAX_TIMED_PASSES = 512;
const MAX_READS_IN_FLIGHT = 4;
/** The weight of the newest time in the running mean. */
const SMOOTHING = 0.2;

const LABELLED = { label: "silt frame" };

interface Clock {
  readonly querySet: GPUQuerySet;
  readonly stamps: GPUBuffer;
}

/** Records compute work in named stages. They share one pass, unless they are being timed. */
export class Recorder {
  /** GPU milliseconds for each stage, averaged over the submits that include it. */
  times: Record<string, number> = {};
  private clock?: Clock;
  private encoder?: GPUCommandEncoder;
  private pass?: GPUComputePassEncoder;
  private timed?: string[];
  private readonly reads: (() => void)[] = [];
  private readsInFlight = 0;

  constructor(private readonly device: GPUDevice) {}

  get isTiming(): boolean {
    return this.clock !== undefined;
  }

  /** Has no effect on a device without timestamp queries. */
  setTiming(isWanted: boolean): void {
    const { device, clock } = this;
    if (isWanted === (clock !== undefined) || !device.features.has("timestamp-query")) return;
    clock?.querySet.destroy();
    clock?.stamps.destroy();
    this.times = {};
    this.clock = undefined;
    if (!isWanted) return;
    const usage = Usage.queryResolve | Usage.copySource;
    this.clock = {
      querySet: device.createQuerySet({ label: "silt timestamps", type: "timestamp", count: 2 * MAX_TIMED_PASSES }),
      stamps: device.createBuffer({ label: "silt timestamps", size: 16 * MAX_TIMED_PASSES, usage }),
    };
  }

  begin(): this {
    this.timed = this.clock && this.readsInFlight < MAX_READS_IN_FLIGHT ? [] : undefined;
    this.encoder = this.device.createCommandEncoder(LABELLED);
    return this;
  }

  clear(buffer: GPUBuffer, bytes?: number): this {
    this.endPass().clearBuffer(buffer, 0, bytes);
    return this;
  }

  /** Reads buffers back, as the stages so far leave them, through a ring that must not be full. */
  read(ring: ReadbackRing, sources: GPUBuffer[], sizes?: number[]): this {
    this.reads.push(ring.record(this.endPass(), sources, sizes));
    return this;
  }

  stage(name: string): GPUComputePassEncoder {
    const { clock, timed } = this;
    if (!clock || !timed || timed.length === MAX_TIMED_PASSES)
      return (this.pass ??= this.encoder!.beginComputePass(LABELLED));
    if (this.pass && timed.at(-1) === name) return this.pass;
    this.pass?.end();
    const first = 2 * (timed.push(name) - 1);
    const timestampWrites = {
      querySet: clock.querySet,
      beginningOfPassWriteIndex: first,
      endOfPassWriteIndex: first + 1,
    };
    return (this.pass = this.encoder!.beginComputePass({ label: `silt ${name}`, timestampWrites }));
  }

  submit(): void {
    const { clock, timed } = this;
    const encoder = this.endPass();
    if (clock && timed?.length) encoder.resolveQuerySet(clock.querySet, 0, 2 * timed.length, clock.stamps, 0);
    this.device.queue.submit([encoder.finish(LABELLED)]);
    while (this.reads.length > 0) this.reads.pop()!();
    if (clock && timed?.length) this.readTimes(clock, timed);
  }

  private readTimes(clock: Clock, names: string[]): void {
    this.readsInFlight++;
    void readAsync(this.device, clock.stamps, 16 * names.length)
      .then((data) => this.clock === clock && this.note(names, new BigInt64Array(data)))
      // A lost device is reported by the simulation's own reads.
      .catch(() => undefined)
      .finally(() => this.readsInFlight--);
  }

  private endPass(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = undefined;
    return this.encoder!;
  }

  private note(names: string[], stamps: BigInt64Array): void {
    const totals: Record<string, number> = {};
    names.forEach(
      (name, i) => (totals[name] = (totals[name] ?? 0) + Math.max(Number(stamps[2 * i + 1] - stamps[2 * i]), 0) / 1e6),
    );
    for (const [name, total] of Object.entries(totals)) {
      totals[name] = SMOOTHING * total + (1 - SMOOTHING) * (this.times[name] ?? total);
    }
    this.times = { ...this.times, ...totals };
  }
}
