import { SiltError } from "../errors.js";
import type { Buffers } from "./buffers.js";
import { MAP_READ, Usage } from "./flags.js";
import { poll, pollUntilAsync, submit } from "./queue.js";
import type { Layout } from "./shader.js";
import { Table } from "./table.js";

const HEADROOM = 1.25;

/** A staging buffer. Its callbacks are created once, so that a read does not allocate them. */
class Slot {
  bytes = 0;
  mapping: Promise<void> = Promise.resolve();
  isMapped = false;
  hasFailed = false;

  constructor(public buffer: GPUBuffer) {}

  readonly map = (): void => {
    this.mapping = this.buffer.mapAsync(MAP_READ, 0, this.bytes).then(this.noteMapped, this.noteFailure);
  };

  private readonly noteMapped = (): void => void (this.isMapped = true);
  private readonly noteFailure = (): void => void (this.hasFailed = true);
}

const hasFailed = (slot: Slot): boolean => slot.hasFailed;

/** Reads a result back from the GPU every frame, in order, without waiting or allocating. */
export class ReadbackRing {
  /** Those in flight come first, oldest first. */
  private readonly slots: Slot[];
  private sent = 0;

  /** It starts with `usualLength` staging buffers, and makes more when it needs them. */
  constructor(
    private readonly device: GPUDevice,
    private readonly length: number,
    private readonly bytes: number,
    usualLength = length,
  ) {
    this.slots = Array.from({ length: usualLength }, () => new Slot(createStaging(device, bytes)));
  }

  /** A read fails only when the device is gone. */
  get hasFailed(): boolean {
    return this.slots.some(hasFailed);
  }

  get inFlight(): number {
    return this.sent;
  }

  get isFull(): boolean {
    return this.inFlight === this.length;
  }

  get totalBytes(): number {
    return this.slots.reduce((total, slot) => total + slot.buffer.size, 0);
  }

  /**
   * Adds to an encoder a read of the start of each source, one after another. Returns a function to call once the
   * encoder has been submitted.
   */
  record(encoder: GPUCommandEncoder, sources: GPUBuffer[], sizes?: number[]): () => void {
    const slot = (this.slots[this.sent++] ??= new Slot(createStaging(this.device, this.bytes)));
    slot.bytes = 0;
    for (let i = 0; i < sources.length; i++) slot.bytes += sizes?.[i] ?? sources[i].size;
    if (slot.buffer.size < slot.bytes) {
      slot.buffer.destroy();
      slot.buffer = createStaging(this.device, 4 * Math.ceil((HEADROOM * slot.bytes) / 4));
    }
    for (let i = 0, offset = 0; i < sources.length; i++) {
      const size = sizes?.[i] ?? sources[i].size;
      encoder.copyBufferToBuffer(sources[i], 0, slot.buffer, offset, size);
      offset += size;
    }
    return slot.map;
  }

  /** Passes on the results that have arrived, oldest first. The data is valid only during the callback. */
  receive(consume: (data: ArrayBuffer | undefined) => void): void {
    while (this.inFlight > 0) {
      const [slot] = this.slots;
      if (!slot.isMapped) return;
      slot.isMapped = false;
      this.sent--;
      this.slots.push(this.slots.shift()!);
      // Losing the device unmaps its buffers.
      consume(slot.buffer.mapState === "mapped" ? slot.buffer.getMappedRange(0, slot.bytes) : undefined);
      slot.buffer.unmap();
    }
  }

  /** For a frame that submits nothing, which would leave the results in flight to the browser's own timer. */
  poll(): void {
    if (this.inFlight > 0) poll(this.device);
  }

  /** Resolves when everything submitted so far can be received. */
  async arrivedAsync(): Promise<void> {
    await pollUntilAsync(this.device, Promise.all(this.slots.map((slot) => slot.mapping)));
    if (this.hasFailed) throw deviceLost();
  }

  dispose(): void {
    for (const slot of this.slots) slot.buffer.destroy();
  }
}

/** Copies the start of a buffer to the CPU, as the work submitted so far leaves it. */
export async function readAsync(device: GPUDevice, source: GPUBuffer, bytes: number): Promise<ArrayBuffer> {
  if (bytes === 0) return new ArrayBuffer(0);
  const staging = createStaging(device, bytes);
  submit(device, "readback", (encoder) => encoder.copyBufferToBuffer(source, 0, staging, 0, bytes));
  try {
    await pollUntilAsync(device, mapAsync(staging));
    return staging.getMappedRange().slice(0);
  } finally {
    staging.destroy();
  }
}

/** The same, for the first rows of an array of structs. */
export async function readTableAsync<Struct extends Layout>(
  buffers: Buffers,
  name: string,
  layout: Struct,
  rows: number,
): Promise<Table<Struct>> {
  return new Table(layout, rows, await readAsync(buffers.device, buffers.get(name), rows * layout.bytes));
}

function createStaging(device: GPUDevice, size: number): GPUBuffer {
  return device.createBuffer({ label: "silt readback", size, usage: Usage.mapRead | Usage.copyTarget });
}

async function mapAsync(buffer: GPUBuffer): Promise<void> {
  try {
    await buffer.mapAsync(MAP_READ);
  } catch (cause) {
    throw deviceLost(cause);
  }
}

export function deviceLost(cause?: unknown): SiltError {
  return new SiltError(
    "device-lost",
    "The GPU device was lost. Try again when the world's onDeviceRestoredObservable fires.",
    { cause },
  );
}
