import source from "../../shaders/gpu/scan.wgsl";
import type { Buffers } from "./buffers.js";
import { Usage } from "./flags.js";
import { constantOf } from "./layout.js";
import { Program } from "./program.js";

const CHUNK = constantOf(source, "CHUNK");

/**
 * Turns the counts in the buffer `bucketCounts` into running totals in `bucketStarts`, and zeroes the counts for
 * their next use.
 */
export class Scan {
  private readonly length = new Uint32Array(1);

  private constructor(
    private readonly buffers: Buffers,
    readonly program: Program,
  ) {}

  static async CreateAsync(buffers: Buffers, maxLength: number): Promise<Scan> {
    const chunks = Math.ceil(maxLength / CHUNK);
    buffers.create("bucketCounts", 4 * chunks * CHUNK);
    buffers.create("bucketStarts", 4 * chunks * CHUNK);
    buffers.create("chunkStarts", 4 * chunks);
    buffers.create("chunkCount", 4, Usage.uniform);
    return new Scan(buffers, await Program.CreateAsync(buffers, source));
  }

  /** Sets the number of buckets for the scans of the next submit. */
  resize(length: number): void {
    const chunks = Math.ceil(length / CHUNK);
    if (this.length[0] === chunks) return;
    this.length[0] = chunks;
    this.buffers.device.queue.writeBuffer(this.buffers.get("chunkCount"), 0, this.length);
  }

  run(pass: GPUComputePassEncoder): void {
    this.program.run(pass, "sumChunks", this.length[0]);
    this.program.run(pass, "scanChunks", 1);
    this.program.run(pass, "scanBuckets", this.length[0]);
  }
}
