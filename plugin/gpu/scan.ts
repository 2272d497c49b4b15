import shader, { CHUNK } from "#shaders/gpu/scan.wgsl";
import type { Buffers } from "./buffers.js";
import { Usage } from "./flags.js";
import { Program } from "./program.js";

/**
 * An exclusive prefix sum. It turns the counts in the buffer `bucketCounts` into running totals in `bucketStarts`, and
 * zeroes the counts for their next use.
 */
export class Scan {
  static readonly shader = shader;
  readonly program: Program<typeof shader>;
  private readonly chunks = new Uint32Array(1);
  /** The buffer that `chunks` was last written to. It is replaced when the device is. */
  private written?: GPUBuffer;

  constructor(
    private readonly buffers: Buffers,
    maxLength: number,
  ) {
    const chunks = Math.ceil(maxLength / CHUNK);
    buffers.create("bucketCounts", 4 * chunks * CHUNK);
    buffers.create("bucketStarts", 4 * chunks * CHUNK);
    buffers.create("chunkStarts", 4 * chunks);
    buffers.create("chunkCount", 4, Usage.uniform);
    this.program = new Program(buffers, shader);
  }

  /** Sets the number of buckets for the scans of the next submit. */
  resize(length: number): void {
    const chunks = Math.ceil(length / CHUNK);
    const buffer = this.buffers.get("chunkCount");
    if (this.chunks[0] === chunks && this.written === buffer) return;
    this.chunks[0] = chunks;
    this.buffers.device.queue.writeBuffer((this.written = buffer), 0, this.chunks);
  }

  run(pass: GPUComputePassEncoder): void {
    this.program.run(pass, "sumChunks", this.chunks[0]);
    this.program.run(pass, "scanChunks", 1);
    this.program.run(pass, "scanBuckets", this.chunks[0]);
  }
}
