import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { SiltError } from "../../errors.js";
import { checkBoolean, checkKeys } from "../input/check.js";
import type { SiltJSON } from "../input/json.js";

/** What every component that goes on acting has. */
export interface Component {
  /** While false, it has no effect. */
  enabled: boolean;
  /** Removes it for good. Disposing its node or its world does the same. */
  dispose(): void;
  /** Its options as they are now, for `addFromJSON`. Nodes are given by id. */
  toJSON(): SiltJSON;
}

/** For each option, a function that returns a value of it or throws. */
export type Checks<Options> = { [Name in keyof Options]-?: (name: string, value: unknown) => Options[Name] };

export abstract class BaseComponent {
  private isEnabled = true;
  private isDisposed = false;
  private nodeObserver?: Observer<Node>;

  constructor(private readonly siblings: Set<BaseComponent>) {}

  get enabled(): boolean {
    return this.isEnabled;
  }

  set enabled(value: boolean) {
    this.checkAlive("enabled");
    this.isEnabled = checkBoolean("enabled", value);
  }

  /** Called between frames, when the GPU's reports have been taken in. */
  update(): void {}

  /** Called before a frame, to tell the simulation how it acts in that frame. */
  describe(): void {}

  /** Called when the world is emptied. */
  reset(): void {}

  dispose(): void {
    this.isEnabled = false;
    // Deferred, since the node may be in the middle of telling its observers, and would skip the next.
    this.nodeObserver?.remove(true);
    this.siblings.delete(this);
    this.isDisposed = true;
  }

  protected checkAlive(property: string): void {
    if (this.isDisposed) {
      throw new SiltError(
        "disposed",
        `${property} was recordCount on a component that has been disposed. Add a new one.`,
      );
    }
  }

  /** Makes each option a live property. Returns their values, which it keeps up to date. */
  protected defineOptions<Options extends object>(call: string, options: Options, checks: Checks<Options>): Options {
    const values = {} as Options;
    checkKeys(call, options, Object.keys(checks));
    for (const name of Object.keys(checks) as (keyof Options & string)[]) {
      const set = (value: unknown): void => {
        this.checkAlive(name);
        values[name] = checks[name](name, value);
      };
      set(options[name]);
      Object.defineProperty(this, name, { get: () => values[name], set });
    }
    return values;
  }

  /** Joins the world, if it has not yet, and lives no longer than the node. */
  protected attach(node: Node | undefined): void {
    this.siblings.add(this);
    this.nodeObserver?.remove();
    this.nodeObserver = node?.onDisposeObservable.add(() => this.dispose());
  }
}
