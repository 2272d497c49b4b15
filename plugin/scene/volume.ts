import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { SiltError } from "../errors.js";
import { Bounds } from "../simulation/bounds.js";
import { checkKeys, checkVector, refuse } from "./check.js";
import type { WorldContext } from "./context.js";
import { componentJSON, type SiltJSON } from "./json.js";
import { latticeOf } from "./lattice.js";
import { checkShape, type Shape } from "./shape.js";
import { checkSubstance, type Substance } from "./substance.js";

export interface VolumeOptions {
  substance: Substance;
  /** Filled as it stands now, apart from what lies in colliders or is already filled. */
  shape: Shape;
  /** In m/s, in world space. Default zero. */
  velocity?: Vector3;
}

/** A shape that is filled once, as soon as the colliders are ready. */
export interface Volume {
  /** Cancels the fill if it is still to come. Particles already made stay. */
  dispose(): void;
  /** Its options, for `addFromJSON`. Nodes are given by id. */
  toJSON(): SiltJSON;
}

/** A volume that is waiting to be filled. */
export class Fill implements Volume {
  /** x, y and z of each particle. */
  readonly positions: number[] = [];
  readonly bounds = new Bounds();
  readonly velocity: Vector3;
  readonly material: number;
  private readonly options: VolumeOptions;

  constructor(
    context: WorldContext,
    options: VolumeOptions,
    private readonly waiting: Set<Fill>,
  ) {
    checkKeys("addVolume", options, ["substance", "shape", "velocity"]);
    const substance = checkSubstance(options.substance);
    const shape = checkShape(options.shape, context.scene);
    this.velocity = options.velocity === undefined ? Vector3.Zero() : checkVector("velocity", options.velocity);
    this.options = { substance, shape, velocity: this.velocity };

    const { spacing, capacity } = context.simulation.settings;
    let room = capacity - context.simulation.liveBound;
    for (const fill of waiting) room -= fill.count;
    const lattice = latticeOf(shape, spacing);
    const estimate = Math.round(lattice.volume / spacing ** 3);
    if (estimate > 2 * room + 1000) refuseCount(estimate, room, capacity, spacing);

    for (const point of lattice.points()) {
      if (this.positions.push(point.x, point.y, point.z) > 3 * (2 * room + 1000)) break;
      this.bounds.addPoint(point);
    }
    if (this.count > room) refuseCount(this.count, room, capacity, spacing);
    if (this.count === 0 && shape.type === "mesh") {
      refuse("shape.mesh", shape.mesh, `a closed mesh with room inside for particles ${spacing} m apart`);
    }
    this.material = context.useSubstance(substance);
    if (this.count > 0) waiting.add(this);
  }

  get count(): number {
    return this.positions.length / 3;
  }

  toJSON(): SiltJSON {
    return componentJSON("volume", this.options);
  }

  dispose(): void {
    this.waiting.delete(this);
    this.positions.length = 0;
  }
}

function refuseCount(count: number, room: number, capacity: number, spacing: number): never {
  const needed = capacity - room + count;
  const fitting = 1.1 * spacing * Math.cbrt(needed / capacity);
  throw new SiltError(
    "capacity-exceeded",
    `shape takes ${count} particles at a spacing of ${spacing}, but there is room for ${room} of a capacity of ` +
      `${capacity}. Create the world with a capacity of ${needed}, or a spacing of ${fitting.toPrecision(2)}.`,
  );
}
