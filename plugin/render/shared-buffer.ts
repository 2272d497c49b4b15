import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { WebGPUDataBuffer } from "@babylonjs/core/Meshes/WebGPU/webgpuDataBuffer.js";
import type { Layout } from "../gpu/layout.js";

/** Lends one of the simulation's buffers to Babylon, which then never has its last reference. */
export function lend(buffer: GPUBuffer): DataBuffer {
  const lent = new WebGPUDataBuffer(buffer, buffer.size);
  lent.references = Number.MAX_SAFE_INTEGER;
  return lent;
}

/** One field of an array of structs as a per-instance attribute: a `vec3f`, or a `u32` as four bytes from 0 to 1. */
export function instanceAttribute(
  engine: AbstractEngine,
  buffer: DataBuffer,
  layout: Layout,
  field: string,
  kind: string,
): VertexBuffer {
  const { offset, scalar } = layout.fields.get(field)!;
  const isFloat = scalar === "f";
  return new VertexBuffer(engine, buffer, kind, {
    instanced: true,
    useBytes: true,
    stride: layout.bytes,
    offset: 4 * offset,
    size: isFloat ? 3 : 4,
    type: isFloat ? VertexBuffer.FLOAT : VertexBuffer.UNSIGNED_BYTE,
    normalized: !isFloat,
  });
}
