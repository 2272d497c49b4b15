import { Mover } from "../../physics/bodies/mover.js";
import { ShapeInstance } from "../../physics/colliders/instance.js";
import { DRAINED, type Account } from "../../simulation/readback/counters.js";
import { amountOf, readAmountAsync, type Amount, type Meter } from "./amount.js";
import { checkKeys } from "../input/check.js";
import { BaseComponent, type Component } from "./component.js";
import type { WorldContext } from "./context.js";
import { componentJSON, type SiltJSON } from "../input/json.js";
import { checkShape, matrixOf, nodeOf, type Shape } from "../shapes/shape.js";
import type { Substance } from "../substances/substance.js";
import { Zone } from "../shapes/zone.js";

export interface DrainOptions {
  /** At least two spacings thick, or a fast particle may step over it. To change it, assign a new one. */
  shape: Shape;
}

/** Removes every particle whose centre enters its shape. Its amount is what it has taken since the last reset. */
export interface Drain extends Component, Meter, DrainOptions {}

export class DrainComponent extends BaseComponent implements Drain {
  readonly account: Account;
  private zone!: Zone;
  private instance?: ShapeInstance;

  constructor(
    private readonly context: WorldContext,
    options: DrainOptions,
  ) {
    super(context.components);
    this.shape = checkKeys("addDrain", options, ["shape"]).shape;
    this.account = context.simulation.counters.open();
  }

  get drainAccount(): number {
    return this.account.index;
  }

  get shape(): Shape {
    return this.zone.shape;
  }

  set shape(value: Shape) {
    this.checkAlive("shape");
    const zone = new Zone(checkShape(value, this.context.scene));
    const instance = new ShapeInstance(
      zone.collisionShape,
      this,
      () => zone.follow(),
      new Mover(() => matrixOf(zone.shape, zone.matrix)),
    );
    this.removeInstance();
    this.context.colliders.instances.add((this.instance = instance));
    this.zone = zone;
    this.attach(nodeOf(zone.shape));
  }

  get amount(): Amount {
    return amountOf(this.context.simulation, this.account.columns[DRAINED]);
  }

  readAsync(substance?: Substance): Promise<Amount> {
    return this.context.readAsync((simulation) => {
      this.checkAlive("readAsync");
      return readAmountAsync(simulation, this.account, DRAINED, substance);
    });
  }

  toJSON(): SiltJSON {
    return componentJSON("drain", { shape: this.shape }, this.enabled);
  }

  override dispose(): void {
    this.removeInstance();
    this.context.simulation.counters.close(this.account);
    super.dispose();
  }

  private removeInstance(): void {
    if (this.instance) this.context.colliders.instances.delete(this.instance);
  }
}
