import { SiltError } from "../errors.js";
import { MAP_READ, Usage } from "./flags.js";

const HEADROOM = 1.25;

interface Slot {
  buffer: GPUBuffer;
  bytes: number;
  mapping: Promise<void>;
  mapped: boolean;
}

/** Carries a result from the GPU every frame, in order, without waiting or allocating. */
export class ReadbackRing {
  /** A read fails only when the device is gone. */
  hasFailed = false;
  private readonly slots: Slot[];
  private sent = 0;
  private received = 0;

  constructor(
    private readonly device: GPUDevice,
    length: number,
    bytes: number,
  ) {
    this.slots = Array.from({ length }, () => ({
      buffer: createStaging(device, bytes),
      bytes,
      mapping: Promise.resolve(),
      mapped: false,
    }));
  }

  get inFlight(): number {
    return this.sent - this.received;
  }

  get isFull(): boolean {
    return this.inFlight === this.slots.length;
  }

  get totalBytes(): number {
    return this.slots.reduce((total, slot) => total + slot.buffer.size, 0);
  }

  /**
   * Adds to an encoder a read of the start of each source, one after another. Returns a function to call once the
   * encoder has been submitted.
   */
  record(encoder: GPUCommandEncoder, sources: GPUBuffer[], sizes = sources.map(({ size }) => size)): () => void {
    const slot = this.slots[this.sent++ % this.slots.length];
    const bytes = sizes.reduce((total, size) => total + size, 0);
    if (slot.buffer.size < bytes) {
      slot.buffer.destroy();
      slot.buffer = createStaging(this.device, 4 * Math.ceil((HEADROOM * bytes) / 4));
    }
    slot.bytes = 0;
    sources.forEach((source, i) => {
      encoder.copyBufferToBuffer(source, 0, slot.buffer, slot.bytes, sizes[i]);
      slot.bytes += sizes[i];
    });
    return () => {
      slot.mapping = mapAsync(slot.buffer, bytes).then(() => void (slot.mapped = true));
      slot.mapping.catch(() => (this.hasFailed = true));
    };
  }

  /** Hands over the results that have arrived, oldest first. The data is valid only during the call. */
  receive(consume: (data: ArrayBuffer | undefined) => void): void {
    while (this.inFlight > 0) {
      const slot = this.slots[this.received % this.slots.length];
      if (!slot.mapped) return;
      slot.mapped = false;
      this.received++;
      // Losing the device unmaps its buffers.
      consume(slot.buffer.mapState === "mapped" ? slot.buffer.getMappedRange(0, slot.bytes) : undefined);
      slot.buffer.unmap();
    }
  }

  /** Resolves when everything submitted so far can be received. */
  async arrivedAsync(): Promise<void> {
    await Promise.all(this.slots.map((slot) => slot.mapping));
  }

  dispose(): void {
    for (const slot of this.slots) slot.buffer.destroy();
  }
}

/** Copies the start of a buffer to the CPU, as the work submitted so far leaves it. */
export async function readAsync(device: GPUDevice, source: GPUBuffer, bytes: number): Promise<ArrayBuffer> {
  if (bytes === 0) return new ArrayBuffer(0);
  const staging = createStaging(device, bytes);
  const encoder = device.createCommandEncoder();
  encoder.copyBufferToBuffer(source, 0, staging, 0, bytes);
  device.queue.submit([encoder.finish()]);
  try {
    await mapAsync(staging);
    return staging.getMappedRange().slice(0);
  } finally {
    staging.destroy();
  }
}

function createStaging(device: GPUDevice, size: number): GPUBuffer {
  return device.createBuffer({ label: "silt readback", size, usage: Usage.mapRead | Usage.copyTarget });
}

async function mapAsync(buffer: GPUBuffer, bytes = buffer.size): Promise<void> {
  try {
    await buffer.mapAsync(MAP_READ, 0, bytes);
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
