import { Buffer, VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { VERTEX } from "#shaders/visuals/surface/vertex.wgsl";
import type { FieldOf, Layout } from "../../gpu/shader.js";
import type { Output } from "../../simulation/extensions/output.js";
import type { Source } from "./source.js";

const FORMATS = {
  floats: { size: 3, type: VertexBuffer.FLOAT, normalized: false },
  shorts: { size: 4, type: VertexBuffer.SHORT, normalized: true },
  bytes: { size: 4, type: VertexBuffer.UNSIGNED_BYTE, normalized: true },
};

/** For each of a mesh's attributes: the field of the record at which it starts, and its format. */
export type Attributes<Struct extends Layout> = Record<string, [field: FieldOf<Struct>, format: keyof typeof FORMATS]>;

/** Adds the columns of each instance's last matrix, which motion blur and TAA read. They are those of its current one. */
export function withPrevious<Value>(attributes: Record<string, Value>): Record<string, Value> {
  const columns = Object.entries(attributes).filter(([kind]) => kind.startsWith("world"));
  return { ...attributes, ...Object.fromEntries(columns.map(([kind, value]) => [`previousWorld${kind[5]}`, value])) };
}

/** Those of the liquid's mesh and of the sand's. */
export const SURFACE_ATTRIBUTES: Attributes<typeof VERTEX> = {
  position: ["x", "floats"],
  normal: ["normalXY", "shorts"],
  flow: ["flowXY", "shorts"],
  tint: ["color", "bytes"],
  traits: ["traits", "bytes"],
  film: ["film", "bytes"],
};

/** Binds a source to a mesh. The records are its vertices if they have indices, and otherwise its thin instances. */
export class Feed {
  private records?: DataBuffer;
  private indices?: DataBuffer;

  constructor(
    readonly mesh: Mesh,
    readonly source: Source,
    readonly output: Output,
    private readonly attributes: Record<string, [field: string, format: keyof typeof FORMATS]>,
    private readonly onReplaced: () => void,
  ) {
    if (!output.indices) mesh.forcedInstanceCount = 1;
    this.update();
  }

  /** Returns false if there is known to be nothing to draw. */
  update(): boolean {
    const { records, indices } = this.source;
    if (records !== this.records || indices !== this.indices) this.onReplaced();
    if (records !== this.records) this.attach((this.records = records));
    if (indices && indices !== this.indices) this.mesh.setIndexBuffer((this.indices = indices), 3, 3, true);
    return this.source.count(this.mesh, this.output.stride ?? 1);
  }

  private attach(records: DataBuffer): void {
    const { layout, indices, stride = 1 } = this.output;
    const engine = this.mesh.getEngine();
    const instanced = !indices;
    const buffer = new Buffer(engine, records, false, stride * layout.bytes, false, instanced, true);
    for (const [kind, [field, format]] of Object.entries(withPrevious(this.attributes))) {
      const offset = 4 * layout.fields[field].offset;
      const options = { ...FORMATS[format], instanced, offset, stride: stride * layout.bytes, useBytes: true };
      // Babylon computes the mesh's bounds from this many vertices, so the count is kept small.
      this.mesh.setVerticesBuffer(new VertexBuffer(engine, buffer, kind, options), true, instanced ? null : 3);
    }
  }
}
