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

interface Compiled<Pipeline = GPUComputePipeline> {
  readonly bindings: readonly Binding[];
  readonly layout: GPUBindGroupLayout;
  /** For each entry point: with the switch off, and on. */
  readonly pipelines: ReadonlyMap<string, readonly Pipeline[]>;
}

const compiledByDevice = new WeakMap<GPUDevice, Map<string, Compiled | Promise<Compiled>>>();

/**
 * The compute entry points of one shader file, with each of its variables bound to the buffer of the same name.
 * A file may have one switch, `override NAME: bool`. It is compiled both ways, so that no frame waits for either.
 */
export class Program {
  private group?: GPUBindGroup;
  private bound: GPUBuffer[] = [];
  private checkedVersion = -1;

  private constructor(
    private readonly compiled: Compiled,
    private readonly buffers: Buffers,
    private readonly aliases: Readonly<Record<string, string>> = {},
  ) {}

  /** Programs on one device share their pipelines. */
  static async CreateAsync(buffers: Buffers, source: string): Promise<Program> {
    const cache = cacheOf(buffers.device);
    const compiled = cache.get(source) ?? compileAsync(buffers.device, source);
    cache.set(source, compiled);
    return new Program(await compiled, buffers);
  }

  /** For a program that the very next frame needs. The device compiles it before it runs that frame. */
  static Create(buffers: Buffers, source: string): Program {
    const { device } = buffers;
    let compiled = cacheOf(device).get(source);
    if (!compiled || compiled instanceof Promise) {
      compiled = compile(device, source, (descriptor) => device.createComputePipeline(descriptor));
      cacheOf(device).set(source, compiled);
    }
    return new Program(compiled, buffers);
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

  /** The same program, with some of its variables bound to buffers of other names. */
  with(aliases: Record<string, string>): Program {
    return new Program(this.compiled, this.buffers, aliases);
  }

  /** Makes the bind group now, if its buffers have changed, so that the next dispatch need not. */
  bind(): GPUBindGroup {
    return this.group && this.checkedVersion === this.buffers.version ? this.group : this.rebind();
  }

  /** Dispatches at least `threads` threads. */
  run(pass: GPUComputePassEncoder, entry: string, threads: number, isSwitchedOn = false): void {
    if (threads === 0) return;
    this.select(pass, entry, isSwitchedOn);
    pass.dispatchWorkgroups(Math.ceil(threads / WORKGROUP_SIZE));
  }

  /** Dispatches the numbers of workgroups that an earlier pass wrote to a buffer, `offset` bytes in. */
  runIndirect(pass: GPUComputePassEncoder, entry: string, counts: string, isSwitchedOn = false, offset = 0): void {
    this.select(pass, entry, isSwitchedOn);
    pass.dispatchWorkgroupsIndirect(this.bufferFor(counts), offset);
  }

  private rebind(): GPUBindGroup {
    this.checkedVersion = this.buffers.version;
    const { layout, bindings } = this.compiled;
    const current = bindings.map(({ name }) => this.bufferFor(name));
    if (this.group && current.every((buffer, i) => buffer === this.bound[i])) return this.group;

    this.bound = current;
    const entries = bindings.map(({ binding }, i) => ({ binding, resource: { buffer: current[i] } }));
    return (this.group = this.buffers.device.createBindGroup({ layout, entries }));
  }

  private bufferFor(name: string): GPUBuffer {
    return this.buffers.get(this.aliases[name] ?? name);
  }

  private select(pass: GPUComputePassEncoder, entry: string, isSwitchedOn: boolean): void {
    const pipeline = this.compiled.pipelines.get(entry)?.[Number(isSwitchedOn)];
    if (!pipeline) throw new Error(`The shader has no entry point ${entry}.`);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.bind());
  }
}

function cacheOf(device: GPUDevice): Map<string, Compiled | Promise<Compiled>> {
  if (!compiledByDevice.has(device)) compiledByDevice.set(device, new Map());
  return compiledByDevice.get(device)!;
}

/** `create` makes each pipeline, or a promise of it. */
function compile<Pipeline>(
  device: GPUDevice,
  code: string,
  create: (descriptor: GPUComputePipelineDescriptor) => Pipeline,
): Compiled<Pipeline> {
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
  const name = /override (\w+): bool/.exec(code)?.[1];
  const settings = name ? [{ [name]: 0 }, { [name]: 1 }] : [{}];
  const pipelines = new Map<string, Pipeline[]>();
  for (const [, entryPoint] of code.matchAll(/@compute[^{]*?fn (\w+)/g)) {
    const variantFor = (constants: Record<string, number>): Pipeline =>
      create({ label: entryPoint, layout: pipelineLayout, compute: { module, entryPoint, constants } });
    pipelines.set(entryPoint, settings.map(variantFor));
  }
  return { bindings, layout, pipelines };
}

async function compileAsync(device: GPUDevice, code: string): Promise<Compiled> {
  const compiling = compile(device, code, (descriptor) => device.createComputePipelineAsync(descriptor));
  const pipelines = [...compiling.pipelines].map(async ([entry, each]) => [entry, await Promise.all(each)] as const);
  return { ...compiling, pipelines: new Map(await Promise.all(pipelines)) };
}
