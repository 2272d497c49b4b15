import { Buffer } from "@babylonjs/core/Buffers/buffer.js";
import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import type { Engine } from "@babylonjs/core/Engines/engine.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { DRAW } from "#shaders/simulation/include/draw.wgsl";
import { submit } from "../../gpu/queue.js";
import { ReadbackRing } from "../../gpu/readback.js";
import type { Output } from "../../simulation/extensions/output.js";
import type { Simulation } from "../../simulation/simulation.js";
import { LENT, type Source } from "./source.js";

/** The amount to draw is not known until it arrives, so each read asks for this much more than the last one needed. */
const HEADROOM = 1.15;
const SPARE = 1024;
/** More reads in flight would only add latency. */
const READS_IN_FLIGHT = 2;

/** How many records and indices there are, or have been asked for. */
interface Counts {
  readonly records: number;
  readonly indices: number;
}

/** Copies an output from the simulation's device to a WebGL engine, a frame or two late, and only the part in use. */
export class CopiedSource implements Source {
  records: DataBuffer;
  readonly indices?: DataBuffer;
  private held: Counts = { records: 0, indices: 0 };
  private wanted = this.held;
  private room = SPARE;
  private askedAt = -1;
  private readonly asked: Counts[] = [];
  private readonly ring: ReadbackRing;
  private isDisposed = false;

  constructor(
    private readonly engine: Engine,
    private readonly simulation: Simulation,
    private readonly output: Output,
  ) {
    this.ring = new ReadbackRing(output.buffers.device, READS_IN_FLIGHT, 4);
    this.records = this.createRecords();
    if (output.indices) this.indices = Object.assign(engine.createIndexBuffer(new Uint32Array(3), true), LENT);
  }

  update(): void {
    const { ring, simulation, output } = this;
    ring.receive(this.take);
    const version = output.version?.() ?? simulation.revision;
    if (version === this.askedAt || ring.isFull) return ring.poll();
    this.askedAt = version;

    const { buffers, layout } = output;
    const [draws, records] = [buffers.get(output.draws), buffers.get(output.records)];
    const indices = output.indices ? buffers.get(output.indices) : records;
    const padded = (count: number, most: number): number => Math.min(Math.ceil(HEADROOM * count) + SPARE, most);
    const asked = {
      records: padded(this.wanted.records, records.size / layout.bytes),
      indices: output.indices ? padded(this.wanted.indices, indices.size / 4) : 0,
    };
    this.asked.push(asked);
    const sizes = [this.drawBytes, asked.records * layout.bytes, 4 * asked.indices];
    let start!: () => void;
    submit(
      buffers.device,
      "copy for WebGL",
      (encoder) => (start = ring.record(encoder, [draws, records, indices], sizes)),
    );
    start();
  }

  count(mesh: Mesh, stride: number): boolean {
    const instances = Math.floor(this.held.records / stride);
    if (this.indices) mesh.subMeshes[0].indexCount = this.held.indices;
    else mesh.forcedInstanceCount = Math.max(instances, 1);
    return instances > 0;
  }

  /** The first read may be too short, in which case it gives the size for the next. */
  async catchUpAsync(): Promise<void> {
    for (let read = 0; read < 3 && !this.isDisposed; read++) {
      this.update();
      await this.ring.arrivedAsync().catch(() => undefined);
    }
  }

  dispose(): void {
    this.isDisposed = true;
    this.ring.dispose();
    for (const buffer of [this.records, this.indices]) if (buffer) this.release(buffer);
  }

  private get drawBytes(): number {
    return (this.output.indices ? 2 : 1) * DRAW.bytes;
  }

  private readonly take = (data: ArrayBuffer | undefined): void => {
    const { engine, indices, drawBytes } = this;
    const { bytes } = this.output.layout;
    const asked = this.asked.shift()!;
    if (!data) return;
    const [elements, instances, , , , vertices] = new Uint32Array(data, 0, drawBytes / 4);
    const wanted = (this.wanted = indices
      ? { records: vertices, indices: elements }
      : { records: instances, indices: 0 });
    if (wanted.records > asked.records || wanted.indices > asked.indices) {
      // The read was too short, and drawing it would leave holes. Keep the previous data, and read again.
      this.askedAt = -1;
      return;
    }
    if (wanted.records > this.room) {
      this.release(this.records);
      this.room = 2 * wanted.records;
      this.records = this.createRecords();
    }
    if (wanted.records > 0)
      engine.updateDynamicVertexBuffer(this.records, new Uint8Array(data, drawBytes, wanted.records * bytes));
    if (indices)
      engine.updateDynamicIndexBuffer(
        indices,
        new Uint32Array(data, drawBytes + asked.records * bytes, wanted.indices),
      );
    this.held = wanted;
  };

  private createRecords(): DataBuffer {
    return Object.assign(this.engine.createDynamicVertexBuffer(this.room * this.output.layout.bytes), LENT);
  }

  private release(buffer: DataBuffer): void {
    buffer.references = 1;
    new Buffer(this.engine, buffer, false).dispose();
  }
}
