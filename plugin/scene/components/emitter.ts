import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { Nozzle } from "../../physics/nozzle.js";
import { BORN } from "../../simulation/readback/counters.js";
import { amountOf, readAmountAsync, type Amount, type Meter } from "./amount.js";
import {
  checkColor,
  checkConcentration,
  checkKeys,
  checkNode,
  checkPositive,
  checkRange,
  checkTemperature,
  refuse,
} from "../input/check.js";
import { BaseComponent, type Component } from "./component.js";
import type { WorldContext } from "./context.js";
import { componentJSON, type SiltJSON } from "../input/json.js";
import { checkSubstance, type Substance } from "../substances/substance.js";

export interface EmitterOptions {
  substance: Substance;
  /** The nozzle is at its origin and points along its local −Y. It does not pour while the node is disabled. */
  node: TransformNode;
  /** In metres, whatever the node's scale. */
  radius: number;
  /** In m/s, relative to the node. */
  speed: number;
  /** In m³: it stops when it has given this much, to the nearest particle. Raise it to go on. Default Infinity. */
  maxVolume?: number;
  /** Of any granular substance that it pours, from 0 to 1. Default null, for the substance's own. */
  wetness?: number | null;
  /** In °C. Default null, for the substance's own. */
  temperature?: number | null;
  /** A colour for any liquid that it pours, which mixes into any other. Default null, for none. */
  dye?: Color3 | string | null;
  /** In kg/m³: what is already dissolved in any liquid that it pours. Default 0. */
  concentration?: number;
}

/**
 * A round nozzle that pours `π · radius² · speed` m³/s, unless it is blocked or the world is full. Its amount is what
 * it has given since the last reset.
 */
export interface Emitter extends Component, Meter, Required<EmitterOptions> {
  /** Fires when it has given `maxVolume`. */
  readonly onEmptyObservable: Observable<void>;
}

export class EmitterComponent extends BaseComponent implements Emitter {
  readonly onEmptyObservable = new Observable<void>();
  readonly nozzle: Nozzle;
  private currentMaxVolume = Infinity;
  private currentWetness: number | null = null;
  private currentDye: Color3 | string | null = null;
  private wasEmpty = false;
  private currentSubstance: Substance;
  private currentNode: TransformNode;

  constructor(
    private readonly context: WorldContext,
    options: EmitterOptions,
  ) {
    super(context.components);
    checkKeys("addEmitter", options, [
      "substance",
      "node",
      "radius",
      "speed",
      "maxVolume",
      "wetness",
      "temperature",
      "dye",
      "concentration",
    ]);
    this.currentSubstance = checkSubstance(options.substance);
    this.currentNode = checkNode("node", options.node, context.scene);
    this.nozzle = new Nozzle(context.simulation, () => this.currentNode.computeWorldMatrix(true));
    this.radius = options.radius;
    this.speed = options.speed;
    if (options.maxVolume !== undefined) this.maxVolume = options.maxVolume;
    if (options.wetness !== undefined) this.wetness = options.wetness;
    if (options.temperature !== undefined) this.temperature = options.temperature;
    if (options.dye !== undefined) this.dye = options.dye;
    if (options.concentration !== undefined) this.concentration = options.concentration;
    this.substance = options.substance;
    this.nozzle.account = context.simulation.counters.open();
    this.attach(this.currentNode);
    this.equip();
  }

  get isPouring(): boolean {
    return this.enabled && this.speed > 0 && !this.nozzle.isSpent && this.currentNode.isEnabled();
  }

  get substance(): Substance {
    return this.currentSubstance;
  }

  set substance(value: Substance) {
    this.checkAlive("substance");
    this.nozzle.material = this.context.useSubstance(checkSubstance(value));
    this.currentSubstance = value;
    this.wetness = this.currentWetness;
  }

  get wetness(): number | null {
    return this.currentWetness;
  }

  set wetness(value: number | null) {
    this.checkAlive("wetness");
    this.currentWetness = value === null ? null : checkRange("wetness", value, 0, 1);
    const { isGranular, wetness } = this.currentSubstance.material;
    this.nozzle.wetness = isGranular ? (value ?? wetness) : 0;
  }

  get temperature(): number | null {
    return this.nozzle.temperature ?? null;
  }

  set temperature(value: number | null) {
    this.checkAlive("temperature");
    this.nozzle.temperature = value === null ? null : checkTemperature("temperature", value);
    this.equip();
  }

  get dye(): Color3 | string | null {
    return this.currentDye;
  }

  set dye(value: Color3 | string | null) {
    this.checkAlive("dye");
    this.nozzle.dye = value === null ? null : checkColor("dye", value);
    this.currentDye = value;
    this.equip();
  }

  get concentration(): number {
    return this.nozzle.concentration;
  }

  set concentration(value: number) {
    this.checkAlive("concentration");
    this.nozzle.concentration = checkConcentration(value);
    this.equip();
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

  get maxVolume(): number {
    return this.currentMaxVolume;
  }

  set maxVolume(value: number) {
    this.checkAlive("maxVolume");
    this.currentMaxVolume = value === Infinity ? value : checkRange("maxVolume", value, 0);
    this.nozzle.quota = Math.round(value / this.context.simulation.space.spacing ** 3);
    this.wasEmpty &&= this.nozzle.isEmpty;
  }

  get amount(): Amount {
    return amountOf(this.context.simulation, this.nozzle.account.columns[BORN]);
  }

  readAsync(substance?: Substance): Promise<Amount> {
    return this.context.readAsync((simulation) => {
      this.checkAlive("readAsync");
      return readAmountAsync(simulation, this.nozzle.account, BORN, substance);
    });
  }

  override update(): void {
    const { wasEmpty } = this;
    this.wasEmpty = this.nozzle.isEmpty;
    if (this.wasEmpty && !wasEmpty) this.onEmptyObservable.notifyObservers();
  }

  override reset(): void {
    this.nozzle.reset();
  }

  toJSON(): SiltJSON {
    const { substance, node, radius, speed } = this;
    const maxVolume = this.maxVolume < Infinity ? this.maxVolume : undefined;
    const wetness = this.wetness ?? undefined;
    const initialScalars = {
      temperature: this.temperature ?? undefined,
      dye: this.nozzle.dye ?? undefined,
      concentration: this.concentration || undefined,
    };
    return componentJSON(
      "emitter",
      { substance, node, radius, speed, maxVolume, wetness, ...initialScalars },
      this.enabled,
    );
  }

  override dispose(): void {
    this.context.simulation.counters.close(this.nozzle.account);
    this.onEmptyObservable.clear();
    super.dispose();
  }

  /** Not before it has joined the world, since its options may yet be refused. */
  private equip(): void {
    const { components, modules } = this.context;
    if (components.has(this) && (this.temperature !== null || this.dye || this.concentration > 0))
      modules.need("scalars");
  }
}
