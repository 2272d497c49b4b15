import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { SiltError } from "../../errors.js";
import { checkNode, checkRange } from "../input/check.js";
import { BaseComponent, type Checks, type Component } from "./component.js";
import type { WorldContext } from "./context.js";
import { componentJSON, type SiltJSON } from "../input/json.js";

export interface AirJetOptions {
  /** The nozzle is at its origin and points along its local +Y. It does not blow while the node is disabled. */
  node: TransformNode;
  /** In metres, whatever the node's scale. */
  radius: number;
  /** In m/s. It blows `π · radius² · speed` m³/s. */
  speed: number;
}

export interface PorousFloorOptions {
  /** The floor is centred on its origin and faces its local +Y. It is no collider, so lay it on one. */
  node: TransformNode;
  /** In metres along the node's X, whatever its scale. */
  width: number;
  /** The same along its Z. */
  depth: number;
  /** In m/s: the flow through each m² of it. Dry sand lifts at about 0.3. */
  speed: number;
}

/** Blows air into the material. */
export interface Vent extends Component {
  /** In Pa: how far the air's pressure at it is above that of the open air. It is 0 under a liquid. */
  readPressureAsync(): Promise<number>;
}

/** A round nozzle. In a bed it makes bubbles and spouts, and under a liquid a rising plume. */
export interface AirJet extends Vent, AirJetOptions {}

/** A rectangle that air comes through evenly. Blown hard enough, a bed on it behaves as a liquid. */
export interface PorousFloor extends Vent, PorousFloorOptions {}

/** As in shaders/modules/gas/vent.wgsl. */
const MAX_VENTS = 32;
/** In m/s. The air is taken not to compress, and a faster one would. */
const MAX_SPEED = 300;

/** A jet or a floor, with the options of its own kind as properties. */
export class VentComponent<Options extends AirJetOptions | PorousFloorOptions = AirJetOptions | PorousFloorOptions>
  extends BaseComponent
  implements Vent
{
  readonly options: Options;

  constructor(
    private readonly context: WorldContext,
    private readonly type: "airJet" | "porousFloor",
    options: Options,
  ) {
    super(context.components);
    const { spacing, unitsPerMeter } = context.simulation.settings;
    const size = (name: string, value: unknown): number => checkRange(name, value, spacing / 1000, 1e5 * spacing);
    const checks = {
      node: (name: string, value: unknown) => {
        const node = checkNode(name, value, context.scene);
        if (this.options) this.attach(node);
        return node;
      },
      ...(type === "airJet" ? { radius: size } : { width: size, depth: size }),
      speed: (name: string, value: unknown) => checkRange(name, value, 0, MAX_SPEED * unitsPerMeter),
    };
    this.options = this.defineOptions(
      type === "airJet" ? "addAirJet" : "addPorousFloor",
      options,
      checks as Checks<object> as Checks<Options>,
    );
    if (this.countVents() === MAX_VENTS) {
      throw new SiltError(
        "capacity-exceeded",
        `A world can have ${MAX_VENTS} air jets and porous floors. Dispose one first.`,
      );
    }
    this.attach(options.node);
    context.modules.need("gas");
  }

  readPressureAsync(): Promise<number> {
    return this.context.readAsync(async () => {
      this.checkAlive("readPressureAsync");
      return (await this.context.modules.running.gas?.readPressureAsync(this)) ?? 0;
    });
  }

  toJSON(): SiltJSON {
    return componentJSON(this.type, this.options, this.enabled);
  }

  override dispose(): void {
    super.dispose();
    if (this.countVents() === 0) this.context.modules.release("gas");
  }

  private countVents(): number {
    return [...this.context.components].filter((other) => other instanceof VentComponent).length;
  }
}
