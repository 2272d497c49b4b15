import type { DustData } from "../../modules/dust/dust.js";
import { checkRange } from "../input/check.js";
import { BaseComponent, live, type Component, type Live } from "./component.js";
import type { WorldContext } from "./context.js";
import type { Kind, Option } from "./kind.js";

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

/**
 * Has dry granular material give off dust when it is struck, poured or blown on, and lets wind drive it along the
 * ground. While it is not enabled, what is in the air settles.
 */
export interface Dust extends Component, Required<DustOptions> {
  /** Copies the motes from the GPU. Too slow for every frame. */
  readAsync(): Promise<DustData>;
}

type Options = Required<DustOptions>;

/** Setting one of these to undefined gives it its default again. */
const ranged = (usual: number, min: number, max: number): Option<number> => ({
  check: (name, value = usual) => checkRange(name, value, min, max),
});

export const DUST: Kind<Options, Live<DustComponent>> = {
  type: "dust",
  call: "addDust",
  limit: { most: 1, message: "This world already has dust. Change its options, or dispose it first." },
  options: ({ simulation: { settings } }) => ({
    intensity: ranged(1, 0, 100),
    moteSize: ranged(3e-5, 1e-6, 2e-4),
    turbulence: ranged(0.1 * settings.unitsPerMeter, 0, 100 * settings.unitsPerMeter),
    eddyTime: ranged(0.5, 0.01, 1000),
  }),
  create: (context, options) => live(new DustComponent(context, options)),
};

class DustComponent extends BaseComponent<Options> {
  constructor(context: WorldContext, options: unknown) {
    super(context, DUST, options);
    this.attach(undefined);
    context.modules.dust = this;
    context.modules.need("dust");
  }

  readAsync(): Promise<DustData> {
    const none = { count: 0, positions: new Float32Array(), velocities: new Float32Array() };
    return this.readWhileAliveAsync(
      "readAsync",
      async () => (await this.context.modules.running.dust?.readAsync()) ?? none,
    );
  }

  override dispose(): void {
    const { modules } = this.context;
    if (modules.dust === this) {
      modules.release("dust");
      modules.dust = undefined;
    }
    super.dispose();
  }
}
