import threadsSource from "../../shaders/gpu/threads.wgsl";
import type { Buffers } from "./buffers.js";
import { COMPUTE_STAGE } from "./flags.js";
import { constantOf } from "./layout.js";

export const WORKGROUP_SIZE = constantOf(threadsSource, "WORKGROUP_SIZE");

interface Binding {
  readonly binding: number;
  readonly name: string;
  readonly type: GPUBufferBindingType;
}

interface Compiled {
  readonly bindings: readonly Binding[];
  readonly layout: GPUBindGroupLayout;
  /** For each entry point, its variants. */
  readonly pipelines: ReadonlyMap<string, readonly GPUComputePipeline[]>;
}

const compiledByDevice = new WeakMap<GPUDevice, Map<string, Promise<Compiled>>>();

/**
 * A shader's `override NAME: bool` switches are compiled in every combination, so that no frame waits for one.
 * This names a combination, from the switches' values in the order of their declarations.
 */
export function variantOf(first: boolean, second = false): number {
  return Number(first) + 2 * Number(second);
}

/** The compute entry points of one shader file, with each of its variables bound to the buffer of the same name. */
export class Program {
  private group?: GPUBindGroup;
  private bound: GPUBuffer[] = [];
  private checkedVersion = -1;

  private constructor(
    private readonly compiled: Compiled,
    private readonly buffers: Buffers,
  ) {}

  /** Programs on one device share their pipelines. */
  static async CreateAsync(buffers: Buffers, source: string): Promise<Program> {
    const cache = compiledByDevice.get(buffers.device) ?? new Map<string, Promise<Compiled>>();
    compiledByDevice.set(buffers.device, cache);
    const compiled = cache.get(source) ?? compileAsync(buffers.device, source);
    cache.set(source, compiled);
    return new Program(await compiled, buffers);
  }

  static async CreateAllAsync<Name extends string>(
    buffers: Buffers,
    sources: Record<Name, string>,
  ): Promise<Record<Name, Program>> {
    const entries = Object.entries<string>(sources).map(async ([name, source]) => [
      name,
      await Program.CreateAsync(buffers, source),
    ]);
    return Object.fromEntries(await Promise.all(entries)) as Record<Name, Program>;
  }

  /** The same program, bound to other buffers. */
  on(buffers: Buffers): Program {
    return new Program(this.compiled, buffers);
  }

  /** Makes the bind group now, if its buffers have changed, so that the next dispatch need not. */
  bind(): GPUBindGroup {
    if (this.group && this.checkedVersion === this.buffers.version) return this.group;
    this.checkedVersion = this.buffers.version;
    const { layout, bindings } = this.compiled;
    const current = bindings.map(({ name }) => this.buffers.get(name));
    if (this.group && current.every((buffer, i) => buffer === this.bound[i])) return this.group;

    this.bound = current;
    const entries = bindings.map(({ binding }, i) => ({ binding, resource: { buffer: current[i] } }));
    return (this.group = this.buffers.device.createBindGroup({ layout, entries }));
  }

  /** Dispatches at least `threads` threads. */
  run(pass: GPUComputePassEncoder, entry: string, threads: number, variant = 0): void {
    if (threads === 0) return;
    this.select(pass, entry, variant);
    pass.dispatchWorkgroups(Math.ceil(threads / WORKGROUP_SIZE));
  }

  /** Dispatches the number of workgroups that an earlier pass wrote at the start of a buffer. */
  runIndirect(pass: GPUComputePassEncoder, entry: string, counts: string): void {
    this.select(pass, entry, 0);
    pass.dispatchWorkgroupsIndirect(this.buffers.get(counts), 0);
  }

  private select(pass: GPUComputePassEncoder, entry: string, variant: number): void {
    const pipeline = this.compiled.pipelines.get(entry)?.[variant];
    if (!pipeline) throw new Error(`The shader has no entry point ${entry}.`);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.bind());
  }
}

async function compileAsync(device: GPUDevice, code: string): Promise<Compiled> {
  const bindings = [...code.matchAll(/@binding\((\d+)\) var<([\w, ]+)> (\w+)/g)].map(
    ([, binding, space, name]): Binding => ({
      binding: Number(binding),
      name,
      type: space === "uniform" ? "uniform" : space.endsWith("read_write") ? "storage" : "read-only-storage",
    }),
  );
  const layout = device.createBindGroupLayout({
    entries: bindings.map(({ binding, type }) => ({ binding, visibility: COMPUTE_STAGE, buffer: { type } })),
  });
  const pipelineLayout = device.createPipelineLayout({ bindGroupLayouts: [layout] });
  const module = device.createShaderModule({ code });
  const switches = [...code.matchAll(/override (\w+): bool/g)].map(([, name]) => name);
  const pipelines = [...code.matchAll(/@compute[^{]*?fn (\w+)/g)].map(async ([, entryPoint]) => {
    const variants = Array.from({ length: 2 ** switches.length }, (_, variant) => {
      const constants = Object.fromEntries(switches.map((name, bit) => [name, (variant >> bit) & 1]));
      const compute = { module, entryPoint, constants };
      return device.createComputePipelineAsync({ label: entryPoint, layout: pipelineLayout, compute });
    });
    return [entryPoint, await Promise.all(variants)] as const;
  });
  return { bindings, layout, pipelines: new Map(await Promise.all(pipelines)) };
}
