import { SiltError } from "../errors.js";
import { maxBufferBytes, type Buffers } from "../gpu/buffers.js";
import type { Bake } from "./bake.js";

const WORD_BYTES = 16;
const INITIAL_BYTES = 1 << 17;
const HEADROOM = 1.25;

/** The GPU's cache of bakes. When it runs out of room it starts again with those in use. */
export class GeometryCache {
  private offsets = new WeakMap<Bake, number>();
  private end = 0;

  constructor(private readonly buffers: Buffers) {
    buffers.create("geometry", INITIAL_BYTES);
  }

  /** Makes sure that all these bakes are on the GPU. Others may leave it. */
  load(bakes: readonly Bake[]): void {
    for (const bake of bakes) {
      if (this.offsets.has(bake)) continue;
      if (this.end + bake.words.byteLength > this.buffers.get("geometry").size) return this.reload(bakes);
      this.buffers.device.queue.writeBuffer(this.buffers.get("geometry"), this.end, bake.words);
      this.offsets.set(bake, this.end);
      this.end += bake.words.byteLength;
    }
  }

  firstWordOf(bake: Bake): number {
    return (this.offsets.get(bake) ?? 0) / WORD_BYTES;
  }

  private reload(bakes: readonly Bake[]): void {
    const needed = [...new Set(bakes)].reduce((total, bake) => total + bake.words.byteLength, 0);
    const maxBytes = maxBufferBytes(this.buffers.device);
    if (needed > maxBytes) {
      throw new SiltError(
        "capacity-exceeded",
        `The colliders near the material need ${needed} bytes, and the device allows ${maxBytes}. Use simpler meshes.`,
      );
    }
    const roomy = Math.min(WORD_BYTES * Math.ceil((HEADROOM * needed) / WORD_BYTES), maxBytes);
    if (roomy > this.buffers.get("geometry").size) this.buffers.create("geometry", roomy);
    this.offsets = new WeakMap();
    this.end = 0;
    this.load(bakes);
  }
}
