import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { WebGPUDataBuffer } from "@babylonjs/core/Meshes/WebGPU/webgpuDataBuffer.js";
import { DRAW } from "#shaders/simulation/include/draw.wgsl";
import { CopiedDraws } from "../../internals/drawing.js";
import type { Output } from "../../simulation/extensions/output.js";

/** An output of the compute passes, as buffers that the scene's engine can draw from. Meshes may share one. */
export interface Source {
  /** Replaced when it grows. */
  readonly records: DataBuffer;
  readonly indices?: DataBuffer;
  update(): void;
  /** Sets a mesh to draw every `stride`th record. Returns false if there is known to be none. */
  count(mesh: Mesh, stride: number): boolean;
  /** Resolves when it holds what the compute passes had written at the call. */
  catchUpAsync(): Promise<void>;
  dispose(): void;
}

/** Babylon frees a buffer when its reference count reaches zero. With this count, it never does. */
export const LENT = { references: 2 ** 30 };

/** Lends the simulation's own buffers to a WebGPU engine, which draws as much as the GPU has counted. */
export class SharedSource implements Source {
  private readonly lent = new WeakMap<GPUBuffer, DataBuffer>();
  private readonly counted = new WeakMap<object, { draws: DataBuffer; passCount: number }>();
  private readonly copied = new WeakMap<Mesh, CopiedDraws>();

  constructor(private readonly output: Output) {}

  get records(): DataBuffer {
    return this.lend(this.output.records);
  }

  get indices(): DataBuffer | undefined {
    return this.output.indices ? this.lend(this.output.indices) : undefined;
  }

  update(): void {}

  /** Babylon keeps indirect draw arguments for each render pass, and passes come and go. */
  count(mesh: Mesh, stride: number): boolean {
    const subMesh = mesh.subMeshes[0];
    const offset = DRAW.bytes * (stride - 1);
    if (!subMesh.setIndirectDrawBuffer) {
      if (!this.copied.has(mesh)) this.copied.set(mesh, new CopiedDraws(mesh));
      this.copied.get(mesh)!.update(this.output.buffers.get(this.output.draws), offset);
      return true;
    }
    const draws = this.lend(this.output.draws);
    const passes = mesh.getEngine().getRenderPassNames();
    const counted = this.counted.get(subMesh);
    if (counted?.draws === draws && counted.passCount === passes.length) return true;
    this.counted.set(subMesh, { draws, passCount: passes.length });
    for (let pass = 0; pass < passes.length; pass++) {
      if (pass in passes) subMesh.setIndirectDrawBuffer(draws, offset, pass);
    }
    return true;
  }

  async catchUpAsync(): Promise<void> {}

  dispose(): void {}

  private lend(name: string): DataBuffer {
    const buffer = this.output.buffers.get(name);
    if (!this.lent.has(buffer)) this.lent.set(buffer, Object.assign(new WebGPUDataBuffer(buffer, buffer.size), LENT));
    return this.lent.get(buffer)!;
  }
}
