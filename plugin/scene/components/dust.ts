import { SiltError } from "../../errors.js";
import { checkRange } from "../input/check.js";
import { BaseComponent, type Checks, type Component } from "./component.js";
import type { WorldContext } from "./context.js";
import { componentJSON, type SiltJSON } from "../input/json.js";

export interface DustOptions {
  /** How much is raised, from 0 to 100. Default 1. */
  intensity?: number;
  /** The diameter of a mote in metres, from 1e-6 to 2e-4. It sets how fast dust settles. Default 3e-5. */
  moteSize?: number;
  /** In m/s: the speed of the air's eddies along each axis. A wind adds a tenth of its own. Default 0.1. */
  turbulence?: number;
  /** The seconds for which an eddy lasts. Default 0.5. */
  eddyTime?: number;
}

/** The dust in the air. */
export interface DustData {
  readonly count: number;
  /** x, y and z of each mote, in world space. */
  readonly positions: Float32Array;
  /** x, y and z of each mote, in m/s. */
  readonly velocities: Float32Array;
}

/**
 * Has dry granular material give off dust when it is struck, poured or blown on, and lets wind drive it along the
 * ground. While it is not enabled, what is in the air settles.
 */
export interface Dust extends Component, Required<DustOptions> {
  /** Copies the motes from the GPU. Too slow for every frame. */
  readAsync(): Promise<DustData>;
}

const ranged =
  (usual: number, min: number, max: number) =>
  (name: string, value: unknown = usual) =>
    checkRange(name, value, min, max);

export class DustComponent extends BaseComponent {
  readonly options: Required<DustOptions>;

  constructor(
    private readonly context: WorldContext,
    options: DustOptions,
  ) {
    super(context.components);
    const { unitsPerMeter } = context.simulation.settings;
    const checks: Checks<Required<DustOptions>> = {
      intensity: ranged(1, 0, 100),
      moteSize: ranged(3e-5, 1e-6, 2e-4),
      turbulence: ranged(0.1 * unitsPerMeter, 0, 100 * unitsPerMeter),
      eddyTime: ranged(0.5, 0.01, 1000),
    };
    this.options = this.defineOptions("addDust", options as Required<DustOptions>, checks);
    if (dustOf(context))
      throw new SiltError("capacity-exceeded", "This world already has dust. Change its options, or dispose it first.");
    this.attach(undefined);
    context.modules.need("dust");
  }

  readAsync(): Promise<DustData> {
    return this.context.readAsync(async () => {
      this.checkAlive("readAsync");
      const none = { count: 0, positions: new Float32Array(), velocities: new Float32Array() };
      return (await this.context.modules.running.dust?.readAsync()) ?? none;
    });
  }

  toJSON(): SiltJSON {
    return componentJSON("dust", this.options, this.enabled);
  }

  override dispose(): void {
    if (dustOf(this.context) === this) this.context.modules.release("dust");
    super.dispose();
  }
}

export function dustOf({ components }: WorldContext): DustComponent | undefined {
  for (const component of components) if (component instanceof DustComponent) return component;
  return undefined;
}
