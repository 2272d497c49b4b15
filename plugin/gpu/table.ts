import type { Field, Layout, Scalar } from "./layout.js";

export interface Vec3 {
  x: number;
  y: number;
  z: number;
}

export interface Quat extends Vec3 {
  w: number;
}

/** An array of one WGSL struct in CPU memory, with a cursor for reading and writing a row by field name. */
export class Table {
  private views: Record<Scalar, Float32Array | Uint32Array | Int32Array>;
  private cursor = 0;

  constructor(
    readonly layout: Layout,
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

  get(name: string, component = 0): number {
    const { offset, scalar } = this.field(name);
    return this.views[scalar][this.cursor + offset + component];
  }

  /** For a float that is kept as its bits. */
  getAsFloat(name: string): number {
    return this.views.f[this.cursor + this.field(name).offset];
  }

  set(name: string, value: number, component = 0): this {
    const { offset, scalar } = this.field(name);
    this.views[scalar][this.cursor + offset + component] = value;
    return this;
  }

  getVector(name: string, result: Vec3, scale = 1): void {
    result.x = this.get(name, 0) * scale;
    result.y = this.get(name, 1) * scale;
    result.z = this.get(name, 2) * scale;
  }

  setVector(name: string, { x, y, z }: Vec3, scale = 1): this {
    const { f } = this.views;
    const at = this.cursor + this.field(name).offset;
    f[at] = x * scale;
    f[at + 1] = y * scale;
    f[at + 2] = z * scale;
    return this;
  }

  setQuaternion(name: string, quaternion: Quat): this {
    return this.setVector(name, quaternion).set(name, quaternion.w, 3);
  }

  /** Sets a `mat3x3f` from the upper left of a column-major 4×4 matrix, which is how WGSL pads it. */
  setMatrix(name: string, matrix: ArrayLike<number>, scale = 1): this {
    const at = this.cursor + this.field(name).offset;
    for (let i = 0; i < 11; i++) this.views.f[at + i] = matrix[i] * scale;
    return this;
  }

  private field(name: string): Field {
    const field = this.layout.fields.get(name);
    if (!field) throw new Error(`${this.layout.name} has no field ${name}.`);
    return field;
  }
}

function viewsOf(memory: ArrayBuffer): Record<Scalar, Float32Array | Uint32Array | Int32Array> {
  return { f: new Float32Array(memory), u: new Uint32Array(memory), i: new Int32Array(memory) };
}
