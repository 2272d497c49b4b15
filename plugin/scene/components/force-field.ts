import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { SiltError } from "../../errors.js";
import { boundsOf } from "../../physics/shapes/shape.js";
import { Bounds } from "../../math/bounds.js";
import { Pose } from "../../physics/bodies/pose.js";
import { MAX_FIELDS } from "../../simulation/layouts.js";
import { checkKeys, checkRange, checkVector, refuse } from "../input/check.js";
import { BaseComponent, type Component } from "./component.js";
import type { WorldContext } from "./context.js";
import { componentJSON, type SiltJSON } from "../input/json.js";
import { checkShape, nodeOf, type Shape } from "../shapes/shape.js";
import { Zone } from "../shapes/zone.js";

/** Any of the effects can be combined. Vectors turn with the shape's node, if it has one. */
export interface ForceFieldOptions {
  /** A box, a sphere or a cylinder. The field acts evenly inside it, and not at all outside. */
  shape: Shape;
  /** In m/s, added to the world's `airVelocity`. It drags what is exposed to it, and light material most. */
  wind?: Vector3;
  /** In m/s², on all material alike. */
  push?: Vector3;
  /** In m/s², towards the shape's centre. Below 0, it pushes outwards. */
  pull?: number;
  /** In radians a second: the material is brought to turn so about the shape's Y axis, as `rotation.y` turns a mesh. */
  vortex?: number;
}

/** Acts on the material in a shape. It does not act on physics bodies. */
export interface ForceField extends Component, Required<ForceFieldOptions> {}

/** In spacings and seconds. No time step could follow more. */
const MAX_STRENGTH = 1e7;
const MAX_SPIN = 1000;

const pose = new Pose();
const bounds = new Bounds();
const forces = { wind: new Vector3(), push: new Vector3(), pull: 0, spin: new Vector3() };

export class ForceFieldComponent extends BaseComponent implements ForceField {
  private zone!: Zone;
  private readonly vectors = { wind: new Vector3(), push: new Vector3() };
  private currentPull = 0;
  private currentVortex = 0;

  constructor(
    private readonly context: WorldContext,
    options: ForceFieldOptions,
  ) {
    super(context.components);
    checkKeys("addForceField", options, ["shape", "wind", "push", "pull", "vortex"]);
    if ([...context.components].filter((other) => other instanceof ForceFieldComponent).length === MAX_FIELDS) {
      throw new SiltError("capacity-exceeded", `A world can have ${MAX_FIELDS} force fields. Dispose one first.`);
    }
    const { shape, wind = Vector3.Zero(), push = Vector3.Zero(), pull = 0, vortex = 0 } = options;
    Object.assign(this, { wind, push, pull, vortex, shape });
  }

  get shape(): Shape {
    return this.zone.shape;
  }

  set shape(value: Shape) {
    this.checkAlive("shape");
    const shape = checkShape(value, this.context.scene);
    if (shape.type === "mesh") refuse("shape.type", shape.type, '"box", "sphere" or "cylinder" for a force field');
    this.zone = new Zone(shape);
    this.attach(nodeOf(shape));
  }

  get wind(): Vector3 {
    return this.vectors.wind;
  }

  set wind(value: Vector3) {
    this.setVector("wind", value);
  }

  get push(): Vector3 {
    return this.vectors.push;
  }

  set push(value: Vector3) {
    this.setVector("push", value);
  }

  get pull(): number {
    return this.currentPull;
  }

  set pull(value: number) {
    this.checkAlive("pull");
    this.currentPull = checkRange("pull", value, -this.limit, this.limit);
  }

  get vortex(): number {
    return this.currentVortex;
  }

  set vortex(value: number) {
    this.checkAlive("vortex");
    this.currentVortex = checkRange("vortex", value, -MAX_SPIN, MAX_SPIN);
  }

  override describe(): void {
    const region = this.enabled ? this.zone.locate() : undefined;
    // An edit in place cannot be refused, so a bad one switches the field off.
    if (!region || !(this.wind.length() <= this.limit && this.push.length() <= this.limit)) return;
    const { rotation } = pose.setFromMatrix(this.zone.matrix);
    this.wind.applyRotationQuaternionToRef(rotation, forces.wind);
    this.push.applyRotationQuaternionToRef(rotation, forces.push);
    forces.spin.set(0, this.vortex, 0).applyRotationQuaternionInPlace(rotation);
    forces.pull = this.pull;
    this.context.simulation.fields.add(region, boundsOf(this.zone.collisionShape, this.zone.matrix, bounds), forces);
  }

  toJSON(): SiltJSON {
    const { shape, wind, push, pull, vortex } = this;
    return componentJSON("forceField", { shape, wind, push, pull, vortex }, this.enabled);
  }

  private get limit(): number {
    return MAX_STRENGTH * this.context.simulation.space.spacing;
  }

  private setVector(name: "wind" | "push", value: Vector3): void {
    this.checkAlive(name);
    const vector = checkVector(name, value);
    if (vector.length() > this.limit) refuse(name, value, `no longer than ${this.limit}`);
    this.vectors[name].copyFrom(vector);
  }
}
