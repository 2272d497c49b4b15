import { Buffer, VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { WebGPUDataBuffer } from "@babylonjs/core/Meshes/WebGPU/webgpuDataBuffer.js";
import { DRAW } from "../simulation/layouts.js";
import type { Output } from "../visuals/visual.js";

const FORMATS = {
  floats: { size: 3, type: VertexBuffer.FLOAT, normalized: false },
  shorts: { size: 4, type: VertexBuffer.SHORT, normalized: true },
  bytes: { size: 4, type: VertexBuffer.UNSIGNED_BYTE, normalized: true },
};

/** For each of a mesh's attributes: the field of the record at which it starts, and what it is made of. */
export type Attributes = Record<string, [field: string, format: keyof typeof FORMATS]>;

/**
 * Has a mesh draw straight from what compute passes wrote, as much as they counted. The records are its vertices if
 * they come with indices, and otherwise its thin instances.
 */
export class Feed {
  private records?: GPUBuffer;
  private draws?: GPUBuffer;
  private passCount = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly output: Output,
    private readonly attributes: Attributes,
  ) {
    if (!output.indices) mesh.forcedInstanceCount = 1;
    this.update();
  }

  /** Follows buffers that have been replaced, and render passes that have been added. */
  update(): void {
    const { mesh, output } = this;
    const records = output.buffers.get(output.records);
    const draws = output.buffers.get(output.draws);
    const passCount = mesh.getEngine().getRenderPassNames().length;
    if (records === this.records && draws === this.draws && passCount === this.passCount) return;
    if (records !== this.records) this.attach(records);
    [this.records, this.draws, this.passCount] = [records, draws, passCount];

    const lent = lend(draws);
    const offset = DRAW.bytes * ((output.stride ?? 1) - 1);
    mesh
      .getEngine()
      .getRenderPassNames()
      .forEach((_, pass) => mesh.subMeshes[0].setIndirectDrawBuffer(lent, offset, pass));
  }

  private attach(records: GPUBuffer): void {
    const { mesh } = this;
    const { buffers, layout, indices, stride = 1 } = this.output;
    const engine = mesh.getEngine();
    const instanced = !indices;
    const buffer = new Buffer(engine, lend(records), false, stride * layout.bytes, false, instanced, true);
    for (const [kind, [field, format]] of Object.entries(this.attributes)) {
      const offset = 4 * layout.fields.get(field)!.offset;
      const options = { ...FORMATS[format], instanced, offset, stride: stride * layout.bytes, useBytes: true };
      // Babylon would look for the mesh's bounds in as many vertices as it is told of.
      mesh.setVerticesBuffer(new VertexBuffer(engine, buffer, kind, options), true, instanced ? null : 3);
    }
    if (indices) mesh.setIndexBuffer(lend(buffers.get(indices)), 3, 3, true);
  }
}

/** Lends a buffer to Babylon, which then never has its last reference. */
function lend(buffer: GPUBuffer): DataBuffer {
  const lent = new WebGPUDataBuffer(buffer, buffer.size);
  lent.references = 2 ** 30;
  return lent;
}
