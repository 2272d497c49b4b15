import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Nozzle } from "../physics/nozzle.js";
import { checkKeys, checkNode, checkPositive, checkRange, refuse } from "./check.js";
import { BaseComponent, type Component } from "./component.js";
import type { WorldContext } from "./context.js";
import { checkSubstance, type Substance } from "./substance.js";

export interface EmitterOptions {
  substance: Substance;
  /** The nozzle is at its origin and points along its local −Y. It does not pour while the node is disabled. */
  node: TransformNode;
  /** In metres, whatever the node's scale. */
  radius: number;
  /** In m/s, relative to the node. */
  speed: number;
}

/** A round nozzle that pours `π · radius² · speed` m³/s, unless it is blocked or the world is full. */
export interface Emitter extends Component, EmitterOptions {}

export class EmitterComponent extends BaseComponent implements Emitter {
  readonly nozzle: Nozzle;
  private currentSubstance: Substance;
  private currentNode: TransformNode;

  constructor(
    private readonly context: WorldContext,
    options: EmitterOptions,
  ) {
    super(context.components);
    checkKeys("addEmitter", options, ["substance", "node", "radius", "speed"]);
    this.currentSubstance = checkSubstance(options.substance);
    this.currentNode = checkNode("node", options.node, context.scene);
    this.nozzle = new Nozzle(context.simulation, () => this.currentNode.computeWorldMatrix(true));
    this.radius = options.radius;
    this.speed = options.speed;
    this.substance = options.substance;
    this.attach(this.currentNode);
  }

  get isPouring(): boolean {
    return this.enabled && this.speed > 0 && this.currentNode.isEnabled();
  }

  get substance(): Substance {
    return this.currentSubstance;
  }

  set substance(value: Substance) {
    this.checkAlive("substance");
    this.nozzle.material = this.context.useSubstance(checkSubstance(value));
    this.currentSubstance = value;
  }

  get node(): TransformNode {
    return this.currentNode;
  }

  set node(value: TransformNode) {
    this.checkAlive("node");
    this.currentNode = checkNode("node", value, this.context.scene);
    this.nozzle.rest();
    this.attach(value);
  }

  get radius(): number {
    return this.nozzle.radius;
  }

  set radius(value: number) {
    this.checkAlive("radius");
    const widest = this.nozzle.maxRadius;
    if (checkPositive("radius", value) > widest) {
      refuse("radius", value, `at most ${widest.toPrecision(3)} at this world's spacing and capacity`);
    }
    this.nozzle.radius = value;
  }

  get speed(): number {
    return this.nozzle.speed;
  }

  set speed(value: number) {
    this.checkAlive("speed");
    this.nozzle.speed = checkRange("speed", value, 0, 1e5 * this.context.simulation.settings.spacing);
  }
}
