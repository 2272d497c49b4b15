/** Where a WGSL struct keeps its fields. Offsets and the stride are in 4-byte words. */
export interface Layout {
  readonly name: string;
  readonly stride: number;
  readonly bytes: number;
  readonly fields: ReadonlyMap<string, Field>;
}

export interface Field {
  readonly offset: number;
  readonly scalar: Scalar;
}

export type Scalar = "f" | "u" | "i";

interface Footprint {
  readonly align: number;
  readonly size: number;
  readonly scalar: Scalar;
}

/**
 * Reads a struct's memory layout from shader source, so that a struct is declared only in WGSL.
 * The fields of a nested struct are named `outer.inner`.
 */
export function layoutOf(source: string, name: string): Layout {
  return measureStruct(source, name);
}

/** Reads the value of `const NAME = number;` from shader source. */
export function constantOf(source: string, name: string): number {
  const match = new RegExp(`const ${name} = (0x[\\da-f]+|[\\d.e-]+)u?;`).exec(source);
  if (!match) throw new Error(`The shader has no numeric constant ${name}.`);
  return Number(match[1]);
}

// The rules are those of the WGSL specification, "Alignment and Size".
function measureStruct(source: string, name: string): Layout & Footprint {
  const body = new RegExp(`struct ${name} \\{([^}]*)\\}`).exec(source)?.[1];
  if (body === undefined) throw new Error(`The shader has no struct ${name}.`);

  const fields = new Map<string, Field>();
  let end = 0;
  let align = 1;
  for (const [, fieldName, type] of body.matchAll(/(\w+): ([\w<>]+),/g)) {
    const member: Footprint & Partial<Layout> = measureBuiltIn(type) ?? measureStruct(source, type);
    const offset = roundUp(end, member.align);
    fields.set(fieldName, { offset, scalar: member.scalar });
    for (const [innerName, inner] of member.fields ?? []) {
      fields.set(`${fieldName}.${innerName}`, { offset: offset + inner.offset, scalar: inner.scalar });
    }
    end = offset + member.size;
    align = Math.max(align, member.align);
  }
  const size = roundUp(end, align);
  return { name, fields, align, size, stride: size, bytes: 4 * size, scalar: "f" };
}

function measureBuiltIn(type: string): Footprint | undefined {
  if (type === "mat3x3f") return { align: 4, size: 12, scalar: "f" };
  const scalar = /^(?:atomic<)?([fui])32>?$/.exec(type);
  if (scalar) return { align: 1, size: 1, scalar: scalar[1] as Scalar };
  const vector = /^vec([234])([fui])$/.exec(type);
  if (vector) return { align: vector[1] === "2" ? 2 : 4, size: Number(vector[1]), scalar: vector[2] as Scalar };
  return undefined;
}

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}
