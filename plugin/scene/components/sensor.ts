import { Observable } from "@babylonjs/core/Misc/observable.js";
import { SensorPass } from "../../simulation/extensions/sensor.js";
import { ENTERED, INSIDE } from "../../simulation/readback/counters.js";
import { amountOf, checkFilter, type Amount, type Meter } from "./amount.js";
import { checkKeys, checkPositive, refuse } from "../input/check.js";
import { BaseComponent, type Component } from "./component.js";
import type { WorldContext } from "./context.js";
import { componentJSON, type SiltJSON } from "../input/json.js";
import { fetchAsync } from "../../modules/modules.js";
import { checkShape, nodeOf, type Shape } from "../shapes/shape.js";
import type { Substance } from "../substances/substance.js";
import { Zone } from "../shapes/zone.js";

/** A count of particles, a mass in kg, or a volume in m³. */
export type SensorLevel = { readonly count: number } | { readonly mass: number } | { readonly volume: number };

export interface SensorOptions {
  /** A particle is inside when its centre is. To change the shape, assign a new one. */
  shape: Shape;
  /** The only substance that it counts, unless `readAsync` is asked for another. Default all. */
  substance?: Substance;
  /** The amount at which `onLevelObservable` fires. */
  level?: SensorLevel;
}

/** Means over the material in a sensor. Each is null if there is nothing inside that has it. */
export interface SensorMeans {
  /** In °C, by mass. */
  readonly temperature: number | null;
  /** Of granular material, from 0 to 1. */
  readonly wetness: number | null;
  /** Of liquid: the share of it that was dyed, from 0 to 1. */
  readonly dye: number | null;
  /** Of liquid: what is dissolved in it, in kg/m³. */
  readonly concentration: number | null;
}

/** Measures the material in a shape, without touching it. Its observables fire between frames, as reports arrive. */
export interface Sensor extends Component, Meter, SensorOptions {
  /** Tells how much has come in. */
  readonly onEnterObservable: Observable<Amount>;
  /** Tells how much has gone out, or been removed while inside. */
  readonly onLeaveObservable: Observable<Amount>;
  /** Fires with true when the amount reaches `level`, and with false when it has fallen 3% below it again. */
  readonly onLevelObservable: Observable<boolean>;
  /** The means after all that has been simulated so far: of one substance, or of all. It may be called every frame. */
  readMeansAsync(substance?: Substance): Promise<SensorMeans>;
}

/** Material that ripples about a level would otherwise pass it in every frame. */
const LEVEL_SLACK = 0.03;
const MEASURES = ["count", "mass", "volume"];

export class SensorComponent extends BaseComponent implements Sensor {
  readonly onEnterObservable = new Observable<Amount>();
  readonly onLeaveObservable = new Observable<Amount>();
  readonly onLevelObservable = new Observable<boolean>();
  private readonly counter: SensorPass;
  private zone!: Zone;
  private currentSubstance?: Substance;
  private currentLevel?: SensorLevel;
  private isAtLevel = false;
  /** Set when the material has been replaced. Only the net change is then news. */
  private isRestarted = false;
  /** By material: the counts that observers have been told of. */
  private readonly told = { inside: [] as number[], entered: [] as number[] };

  constructor(
    private readonly context: WorldContext,
    options: SensorOptions,
  ) {
    super(context.components);
    checkKeys("addSensor", options, ["shape", "substance", "level"]);
    this.substance = options.substance;
    this.level = options.level;
    this.shape = options.shape;
    this.counter = new SensorPass(context.simulation, () => (this.enabled ? this.zone.locate() : undefined));
  }

  get shape(): Shape {
    return this.zone.shape;
  }

  set shape(value: Shape) {
    this.checkAlive("shape");
    const zone = new Zone(checkShape(value, this.context.scene));
    this.context.colliders.awaited.set(this, zone.collisionShape);
    this.zone = zone;
    this.attach(nodeOf(zone.shape));
  }

  get substance(): Substance | undefined {
    return this.currentSubstance;
  }

  set substance(value: Substance | undefined) {
    this.checkAlive("substance");
    this.currentSubstance = checkFilter(value);
  }

  get level(): SensorLevel | undefined {
    return this.currentLevel;
  }

  set level(value: SensorLevel | undefined) {
    this.checkAlive("level");
    this.currentLevel = value === undefined ? undefined : checkLevel(value);
  }

  get amount(): Amount {
    return this.amountOf(this.counter.account.columns[INSIDE]);
  }

  readAsync(substance?: Substance): Promise<Amount> {
    return this.context.readAsync(async (simulation) => {
      const only = checkFilter(substance) ?? this.substance;
      await this.zone.collisionShape.readyAsync;
      this.checkAlive("readAsync");
      return amountOf(simulation, (await this.counter.readAsync())[INSIDE], only);
    });
  }

  async readMeansAsync(substance?: Substance): Promise<SensorMeans> {
    const only = checkFilter(substance) ?? this.substance;
    const [code] = await Promise.all([
      fetchAsync("means", () => import("../../modules/scalars/means.js")),
      this.zone.collisionShape.readyAsync,
    ]);
    return this.context.readAsync(() => {
      this.checkAlive("readMeansAsync");
      return code.readMeansAsync(this.context, this.counter, only?.material);
    });
  }

  override update(): void {
    this.tellOfTraffic();
    const { level } = this;
    if (!level) return;
    const [[measure, threshold]] = Object.entries(level);
    if (
      this.amount[measure as keyof Amount] >= threshold * (1 - (this.isAtLevel ? LEVEL_SLACK : 1e-9)) ===
      this.isAtLevel
    )
      return;
    this.onLevelObservable.notifyObservers((this.isAtLevel = !this.isAtLevel));
  }

  override reset(): void {
    this.isRestarted = true;
  }

  toJSON(): SiltJSON {
    return componentJSON("sensor", { shape: this.shape, substance: this.substance, level: this.level }, this.enabled);
  }

  override dispose(): void {
    this.counter.dispose();
    this.context.colliders.awaited.delete(this);
    for (const observable of [this.onEnterObservable, this.onLeaveObservable, this.onLevelObservable])
      observable.clear();
    super.dispose();
  }

  private tellOfTraffic(): void {
    const { told, isRestarted } = this;
    const { [INSIDE]: inside, [ENTERED]: entered } = this.counter.account.columns;
    const { list } = this.context.simulation.materials;
    const gain = (i: number): number => (inside[i] ?? 0) - (told.inside[i] ?? 0);
    // The GPU's counts wrap round.
    const arrived = (i: number): number =>
      isRestarted ? Math.max(gain(i), 0) : ((entered[i] ?? 0) - (told.entered[i] ?? 0)) >>> 0;
    if (!isRestarted && list.every((_, i) => gain(i) === 0 && arrived(i) === 0)) return;

    const arrivals = list.map((_, i) => arrived(i));
    const departures = list.map((_, i) => arrived(i) - gain(i));
    [told.inside, told.entered, this.isRestarted] = [[...inside], [...entered], false];
    this.tell(this.onEnterObservable, arrivals);
    this.tell(this.onLeaveObservable, departures);
  }

  private amountOf(counts: readonly number[]): Amount {
    return amountOf(this.context.simulation, counts, this.substance);
  }

  private tell(observable: Observable<Amount>, counts: readonly number[]): void {
    const amount = this.amountOf(counts);
    if (amount.count > 0) observable.notifyObservers(amount);
  }
}

function checkLevel(level: SensorLevel): SensorLevel {
  const entries = Object.entries(checkKeys("level", level, MEASURES));
  if (entries.length !== 1) refuse("level", level, `an object with one of ${MEASURES.join(", ")}`);
  checkPositive(`level.${entries[0][0]}`, entries[0][1]);
  return Object.freeze({ ...level });
}
