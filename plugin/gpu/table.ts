import type { Quat, Vec3 } from "../math/vector.js";
import type { FieldOf, Layout, Scalar } from "./shader.js";

/** An array of one WGSL struct in CPU memory, with a cursor for reading and writing a row by field name. */
export class Table<Struct extends Layout> {
  private views: Record<Scalar, Float32Array | Uint32Array | Int32Array>;
  private cursor = 0;

  constructor(
    readonly layout: Struct,
    rows: number,
    private memory = new ArrayBuffer(rows * layout.bytes),
  ) {
    this.views = viewsOf(memory);
  }

  get data(): ArrayBuffer {
    return this.memory;
  }

  get rows(): number {
    return Math.floor(this.memory.byteLength / this.layout.bytes);
  }

  /** Doubles the table until it has that many rows, keeping its contents. */
  reserve(rows: number): void {
    if (rows <= this.rows) return;
    const grown = new Uint8Array(this.memory.byteLength * 2 ** Math.ceil(Math.log2(rows / this.rows)));
    grown.set(new Uint8Array(this.memory));
    this.memory = grown.buffer;
    this.views = viewsOf(this.memory);
  }

  /** Copies in the rows at the start of some memory, and grows if it must. */
  load(source: ArrayBuffer, rows = this.rows): this {
    this.reserve(rows);
    this.views.u.set(new Uint32Array(source, 0, rows * this.layout.stride));
    return this.row(0);
  }

  row(index: number): this {
    this.cursor = index * this.layout.stride;
    return this;
  }

  /** Zeroes the current row. */
  clear(): this {
    this.views.u.fill(0, this.cursor, this.cursor + this.layout.stride);
    return this;
  }

  get(name: FieldOf<Struct>, component = 0): number {
    const { offset, scalar } = this.layout.fields[name];
    return this.views[scalar][this.cursor + offset + component];
  }

  /** Reads a `u32` field that holds the bits of a float. */
  getAsFloat(name: FieldOf<Struct, "u32">): number {
    return this.views.f[this.cursor + this.layout.fields[name].offset];
  }

  set(name: FieldOf<Struct>, value: number, component = 0): this {
    const { offset, scalar } = this.layout.fields[name];
    this.views[scalar][this.cursor + offset + component] = value;
    return this;
  }

  getVector(name: FieldOf<Struct, "vec3f">, result: Vec3, scale = 1): void {
    const { f } = this.views;
    const at = this.cursor + this.layout.fields[name].offset;
    result.x = f[at] * scale;
    result.y = f[at + 1] * scale;
    result.z = f[at + 2] * scale;
  }

  setVector(name: FieldOf<Struct, "vec3f">, { x, y, z }: Vec3, scale = 1): this {
    const { f } = this.views;
    const at = this.cursor + this.layout.fields[name].offset;
    f[at] = x * scale;
    f[at + 1] = y * scale;
    f[at + 2] = z * scale;
    return this;
  }

  setQuaternion(name: FieldOf<Struct, "vec4f">, { x, y, z, w }: Quat): this {
    const { f } = this.views;
    const at = this.cursor + this.layout.fields[name].offset;
    f[at] = x;
    f[at + 1] = y;
    f[at + 2] = z;
    f[at + 3] = w;
    return this;
  }

  /** Sets a `mat3x3f` from the upper left of a column-major 4×4 matrix, which is how WGSL pads it. */
  setMatrix(name: FieldOf<Struct, "mat3x3f">, matrix: ArrayLike<number>, scale = 1): this {
    const at = this.cursor + this.layout.fields[name].offset;
    for (let i = 0; i < 11; i++) this.views.f[at + i] = matrix[i] * scale;
    return this;
  }
}

function viewsOf(memory: ArrayBuffer): Record<Scalar, Float32Array | Uint32Array | Int32Array> {
  return { f: new Float32Array(memory), u: new Uint32Array(memory), i: new Int32Array(memory) };
}
