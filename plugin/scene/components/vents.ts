import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { MAX_VENTS } from "#shaders/modules/gas/vent.wgsl";
import { checkNode } from "../input/check.js";
import { BaseComponent, live, type Component, type IsSet, type Live } from "./component.js";
import type { WorldContext } from "./context.js";
import { inRange, type Kind, type Limit, type Option } from "./kind.js";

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

/** In m/s. The air is modelled as incompressible, which a faster flow would not be. */
const MAX_SPEED = 300;

const LIMIT: Limit = {
  most: MAX_VENTS,
  message: `A world can have ${MAX_VENTS} air jets and porous floors. Dispose one first.`,
};

export const AIR_JET: Kind<AirJetOptions, Live<VentComponent<AirJetOptions>>> = {
  type: "airJet",
  call: "addAirJet",
  limit: LIMIT,
  options: (context) => {
    const { node, size, speed } = ventOptions(context);
    return { node, radius: size, speed };
  },
  create: (context, options) => live(new VentComponent(context, AIR_JET, options)),
};

export const POROUS_FLOOR: Kind<PorousFloorOptions, Live<VentComponent<PorousFloorOptions>>> = {
  type: "porousFloor",
  call: "addPorousFloor",
  limit: LIMIT,
  options: (context) => {
    const { node, size, speed } = ventOptions(context);
    return { node, width: size, depth: size, speed };
  },
  create: (context, options) => live(new VentComponent(context, POROUS_FLOOR, options)),
};

class VentComponent<Options extends AirJetOptions | PorousFloorOptions> extends BaseComponent<Options> {
  constructor(context: WorldContext, kind: Kind<Options>, options: unknown) {
    super(context, kind, options);
    this.attach(this.options.node);
    context.modules.vents.add(this);
    context.modules.need("gas");
  }

  readPressureAsync(): Promise<number> {
    const { running } = this.context.modules;
    return this.readWhileAliveAsync("readPressureAsync", async () => (await running.gas?.readPressureAsync(this)) ?? 0);
  }

  override dispose(): void {
    const { modules } = this.context;
    super.dispose();
    modules.vents.delete(this);
    if (modules.vents.size === 0) modules.release("gas");
  }

  protected override configure({ node }: Options, isSet: IsSet<Options>): void {
    if (isSet("node")) this.attach(node);
  }
}

function ventOptions({ scene, simulation }: WorldContext): {
  node: Option<TransformNode>;
  size: Option<number>;
  speed: Option<number>;
} {
  const { spacing, unitsPerMeter } = simulation.settings;
  return {
    node: { check: (name, value) => checkNode(name, value, scene) },
    size: { check: inRange(spacing / 1000, 1e5 * spacing) },
    speed: { check: inRange(0, MAX_SPEED * unitsPerMeter) },
  };
}
