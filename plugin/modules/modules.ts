import { Logger } from "@babylonjs/core/Misc/logger.js";
import { SiltError } from "../errors.js";
import type { Guest } from "../render/renderer.js";
import type { Actor } from "../simulation/passes.js";
import type { WorldContext } from "../scene/components/context.js";

/** A part of the simulation that is fetched, compiled and given memory only when a world first needs it. */
export interface Module extends Actor, Guest {
  /** Whether it needs frames even though the world has no particles. */
  readonly lingers?: boolean;
  /** Called before a frame, when all else has been described. */
  describe(seconds: number): void;
  /** Its section of a saved world. Its copies are queued before the first wait. */
  saveAsync(): Promise<Float32Array>;
  /** Whether `load` could take a section that was saved with this many particles. */
  fits(section: Float32Array, particles: number): boolean;
  /** Called after a reset, once the particles are back. */
  load(section: Float32Array): void;
  dispose(): void;
}

/** In the order in which they act. */
const LOADERS = {
  gas: () => import("./gas/gas.js"),
  scalars: () => import("./scalars/scalars.js"),
  dust: () => import("./dust/dust.js"),
};

export type ModuleName = keyof typeof LOADERS;
export type Sections = Partial<Record<ModuleName, Float32Array>>;
type Instances = {
  [Name in ModuleName]?: Awaited<ReturnType<Awaited<ReturnType<(typeof LOADERS)[Name]>>["createAsync"]>>;
};

export const MODULE_NAMES = Object.keys(LOADERS) as ModuleName[];

/** The modules of one world. Time waits while any is on its way. */
export class Modules {
  readonly running: Instances = {};
  list: Module[] = [];
  private readonly loading = new Map<ModuleName, Promise<void>>();

  constructor(
    private readonly context: () => WorldContext,
    private readonly onChange: (list: Module[]) => void,
  ) {}

  get isReady(): boolean {
    return this.loading.size === 0;
  }

  need(name: ModuleName): void {
    if (this.running[name] || this.loading.has(name)) return;
    const isWanted = (): boolean => this.loading.get(name) === loading && this.loading.delete(name);
    const loading: Promise<void> = fetchAsync<{ createAsync(context: WorldContext): Promise<Module> }>(
      name,
      LOADERS[name],
    )
      .then((code) => code.createAsync(this.context()))
      .then(
        (module) => (isWanted() ? this.set(name, module) : module.dispose()),
        (error: Error) => {
          // The world goes on without it, and tries again when it is next asked for.
          if (!isWanted()) return;
          Logger.Error(error.message);
          throw error;
        },
      );
    loading.catch(() => undefined);
    this.loading.set(name, loading);
  }

  release(name: ModuleName): void {
    const module = this.running[name];
    this.loading.delete(name);
    this.set(name, undefined);
    module?.dispose();
  }

  /** Rejects if one cannot be fetched. */
  async progressAsync(): Promise<void> {
    await Promise.all(this.loading.values());
  }

  /** Makes them all again, for a new device. */
  restart(): void {
    for (const name of MODULE_NAMES.filter((each) => this.running[each] ?? this.loading.has(each))) {
      this.release(name);
      this.need(name);
    }
  }

  async saveAsync(): Promise<Sections> {
    const names = MODULE_NAMES.filter((name) => this.running[name]);
    return Object.fromEntries(
      await Promise.all(names.map(async (name) => [name, await this.running[name]!.saveAsync()] as const)),
    );
  }

  dispose(): void {
    for (const name of MODULE_NAMES) this.release(name);
  }

  private set(name: ModuleName, module: Module | undefined): void {
    if (module === this.running[name]) return;
    (this.running as Record<ModuleName, Module | undefined>)[name] = module;
    this.onChange((this.list = MODULE_NAMES.flatMap((each) => this.running[each] ?? [])));
  }
}

/** Fetches one of the files that the library is split into. */
export function fetchAsync<Code>(name: string, loader: () => Promise<Code>): Promise<Code> {
  return loader().catch((cause: unknown) => {
    const message = `Silt's ${name} module could not be fetched. Serve all the files of the build, and try again.`;
    throw new SiltError("unsupported", message, { cause });
  });
}
