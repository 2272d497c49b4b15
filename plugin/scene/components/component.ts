import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { SiltError } from "../../errors.js";
import type { Simulation } from "../../simulation/simulation.js";
import { checkBoolean } from "../input/check.js";
import { componentJSON, type SiltJSON } from "../input/json.js";
import type { WorldContext } from "./context.js";
import { checkOptions, type Kind, type Limit, type OptionTable } from "./kind.js";

/** What every component that goes on acting has. */
export interface Component {
  /** While false, it has no effect. */
  enabled: boolean;
  /** Removes it for good. Disposing its node or its world does the same. */
  dispose(): void;
  /** Its options as they are now, for `addFromJSON`. Nodes are given by id. */
  toJSON(): SiltJSON;
}

/** Tells whether an option has just been set. */
export type IsSet<Options> = (name: keyof Options) => boolean;

/** A component whose options are live properties, each checked as the call checks it. */
export abstract class BaseComponent<Options extends object = object> implements Component {
  /** The current values. */
  options: Options;
  private readonly table: OptionTable<Options>;
  private isEnabled = true;
  private isDisposed = false;
  private nodeObserver?: Observer<Node>;

  /**
   * This changes nothing in the world, so a subclass's constructor may still refuse the call. Once that cannot fail, it
   * calls `attach`.
   */
  constructor(
    protected readonly context: WorldContext,
    readonly kind: Kind<Options>,
    given: unknown,
  ) {
    this.table = kind.options(context);
    this.options = checkOptions(kind.call, this.table, given);
    checkLimit(context, kind.limit);
    for (const name of this.liveNames) {
      Object.defineProperty(this, name, {
        get: () => this.options[name],
        set: (value) => this.set(name, value),
        configurable: true,
      });
    }
  }

  get enabled(): boolean {
    return this.isEnabled;
  }

  set enabled(value: boolean) {
    this.checkAlive("enabled");
    this.isEnabled = checkBoolean("enabled", value);
  }

  /** Called between frames, after the GPU's reports have been received. */
  update(): void {}

  /** Called before a frame, to tell the simulation how it acts in that frame. */
  describe(): void {}

  /** Called when the world is emptied. */
  reset(): void {}

  toJSON(): SiltJSON {
    return componentJSON(this.kind.type, this.storedOptions(), this.enabled);
  }

  dispose(): void {
    this.isEnabled = false;
    // Deferred, since the node may be in the middle of telling its observers, and would skip the next.
    this.nodeObserver?.remove(true);
    this.context.components.delete(this);
    this.isDisposed = true;
  }

  /** Applies new options, before they are stored in `options`. If it throws, it must have changed nothing. */
  protected configure?(options: Options, isSet: IsSet<Options>): void;

  /** The options for its JSON. Those that are undefined are left out. */
  protected storedOptions({ omitsDefaults = false } = {}): object {
    const { options, table } = this;
    const stored = this.liveNames.filter((name) => !omitsDefaults || options[name] !== table[name].default);
    return Object.fromEntries(stored.map((name) => [name, options[name]]));
  }

  /** Reads the simulation as `WorldContext.readAsync` does, and rejects if the component has been disposed by then. */
  protected readWhileAliveAsync<Data>(method: string, read: (simulation: Simulation) => Promise<Data>): Promise<Data> {
    return this.context.readAsync((simulation) => {
      this.checkAlive(method);
      return read(simulation);
    });
  }

  protected checkAlive(property: string): void {
    if (this.isDisposed) {
      throw new SiltError("disposed", `${property} was used on a component that has been disposed. Add a new one.`);
    }
  }

  /** Adds the component to the world, if it is not there yet, and disposes it when `node` is disposed. */
  protected attach(node: Node | undefined): void {
    this.context.components.add(this);
    this.nodeObserver?.remove();
    this.nodeObserver = node?.onDisposeObservable.add(() => this.dispose());
  }

  private get liveNames(): (keyof Options & string)[] {
    return (Object.keys(this.table) as (keyof Options & string)[]).filter((name) => !this.table[name].isForCallOnly);
  }

  private set(name: keyof Options & string, value: unknown): void {
    this.checkAlive(name);
    const options = { ...this.options, [name]: this.table[name].check(name, value, this.options) };
    this.configure?.(options, (other) => other === name);
    this.options = options;
  }
}

/** What a world holds of any component. */
export type AnyComponent = Pick<BaseComponent, "update" | "describe" | "reset" | "dispose"> & {
  readonly kind: Pick<Kind, "limit">;
};

/** The `isSet` to pass to `configure` from a constructor. */
export const ALL_SET = (): boolean => true;

/** A world's components of one kind, in the order in which they were added. */
export function componentsOf<Made>({ components }: WorldContext, kind: Pick<Kind<object, Made>, "create">): Made[] {
  return [...components].filter((component) => component.kind === kind) as Made[];
}

function checkLimit({ components }: WorldContext, limit: Limit | undefined): void {
  if (!limit || [...components].filter(({ kind }) => kind.limit === limit).length < limit.most) return;
  throw new SiltError("capacity-exceeded", limit.message);
}

/** A component, with the properties that `BaseComponent` gives it. */
export type Live<Made extends { readonly options: object }> = Made & {
  -readonly [Name in keyof Made["options"]]: Made["options"][Name];
};

export function live<Made extends { readonly options: object }>(component: Made): Live<Made> {
  return component;
}
