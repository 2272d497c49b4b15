import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { SiltError } from "../../errors.js";
import { Bounds } from "../../math/bounds.js";
import { packingOf } from "../../simulation/particles/materials.js";
import type { SpawnKind } from "../../simulation/particles/spawns.js";
import { checkColor, checkConcentration, checkKeys, checkTemperature, checkVector, refuse } from "../input/check.js";
import type { WorldContext } from "./context.js";
import { componentJSON, type SiltJSON } from "../input/json.js";
import { latticeOf, type Lattice } from "../shapes/lattice.js";
import { checkShape, type Shape } from "../shapes/shape.js";
import { checkSubstance, checkWetness, type Substance } from "../substances/substance.js";

export interface VolumeOptions {
  substance: Substance;
  /** Filled as it stands now, apart from what lies in colliders or is already filled. */
  shape: Shape;
  /** In m/s, in world space. Default zero. */
  velocity?: Vector3;
  /** For a granular substance, from 0 to 1. Default the substance's own. */
  wetness?: number;
  /** A liquid that fills the pores of a granular substance from the start, as in a river's bed. It takes particles too. */
  poreLiquid?: Substance;
  /** In °C, of the pore liquid too. Default the substance's own. */
  temperature?: number;
  /** A colour for the liquid, or the pore liquid. It mixes into any other. Default none. */
  dye?: Color3 | string;
  /** In kg/m³: what is already dissolved in the liquid, or the pore liquid. Default 0. */
  concentration?: number;
}

/** A shape that is filled once, as soon as the colliders are ready. */
export interface Volume {
  /** Cancels the fill if it is still to come. Particles already made stay. */
  dispose(): void;
  /** Its options, for `addFromJSON`. Nodes are given by id. */
  toJSON(): SiltJSON;
}

/** The particles of one phase. */
interface Phase extends SpawnKind {
  /** x, y and z of each. */
  readonly positions: number[];
}

/** A volume that is waiting to be filled. */
export class VolumeComponent implements Volume {
  readonly phases: Phase[] = [];
  readonly bounds = new Bounds();
  readonly velocity: Vector3;
  private readonly options: VolumeOptions;

  constructor(
    context: WorldContext,
    options: VolumeOptions,
    private readonly waiting: Set<VolumeComponent>,
  ) {
    checkKeys("addVolume", options, [
      "substance",
      "shape",
      "velocity",
      "wetness",
      "poreLiquid",
      "temperature",
      "dye",
      "concentration",
    ]);
    const substance = checkSubstance(options.substance);
    const shape = checkShape(options.shape, context.scene);
    const wetness = checkWetness(options.wetness, substance);
    const poreLiquid = checkPoreLiquid(options.poreLiquid, substance);
    this.velocity = options.velocity === undefined ? Vector3.Zero() : checkVector("velocity", options.velocity);
    const initialScalars = checkInitialScalars(options, !substance.material.isGranular || poreLiquid !== undefined);
    this.options = { substance, shape, velocity: this.velocity, wetness, poreLiquid, ...initialScalars };

    const { spacing, capacity } = context.simulation.settings;
    let room = capacity - context.simulation.liveBound;
    for (const fill of waiting) room -= fill.count;
    const poreShare = poreLiquid ? 1 - packingOf(substance.material) : 0;
    const lattice = latticeOf(shape, spacing);
    const estimate = Math.round(((1 + poreShare) * lattice.volume) / spacing ** 3);
    const most = 2 * room + 1000;
    if (estimate > most) refuseCount(estimate, room, capacity, spacing);

    const positions = this.take(lattice, most);
    const inPores = poreLiquid ? this.take(latticeOf(shape, spacing / Math.cbrt(poreShare)), most) : [];
    const count = (positions.length + inPores.length) / 3;
    if (count > room) refuseCount(count, room, capacity, spacing);
    if (positions.length === 0 && shape.type === "mesh") {
      refuse("shape.mesh", shape.mesh, `a closed mesh with room inside for particles ${spacing} m apart`);
    }
    if (poreLiquid) context.simulation.checkRoom([substance.material, poreLiquid.material]);
    this.phases.push({
      positions,
      material: context.useSubstance(substance),
      wetness: wetness ?? substance.material.wetness,
      ...initialScalars,
    });
    if (poreLiquid)
      this.phases.push({
        positions: inPores,
        material: context.useSubstance(poreLiquid),
        wetness: 1,
        ...initialScalars,
      });
    if (Object.values(initialScalars).some((value) => value !== undefined)) context.modules.need("scalars");
    if (count > 0) waiting.add(this);
  }

  get count(): number {
    return this.phases.reduce((sum, { positions }) => sum + positions.length / 3, 0);
  }

  toJSON(): SiltJSON {
    return componentJSON("volume", this.options);
  }

  dispose(): void {
    this.waiting.delete(this);
    this.phases.length = 0;
  }

  /** Stops just past `most` points. */
  private take(lattice: Lattice, most: number): number[] {
    const positions: number[] = [];
    for (const point of lattice.points()) {
      if (positions.push(point.x, point.y, point.z) > 3 * most) break;
      this.bounds.addPoint(point);
    }
    return positions;
  }
}

function checkPoreLiquid(value: unknown, { material }: Substance): Substance | undefined {
  if (value === undefined) return undefined;
  if (!material.isGranular) refuse("poreLiquid", value, "left out for a liquid, which has no pores");
  const liquid = checkSubstance(value, "poreLiquid");
  return liquid.material.isGranular ? refuse("poreLiquid", value, "a liquid, such as Substance.Water") : liquid;
}

function checkInitialScalars(
  { temperature, dye, concentration }: VolumeOptions,
  hasLiquid: boolean,
): { temperature?: number; dye?: Color3; concentration?: number } {
  for (const [name, value] of Object.entries({ dye, concentration })) {
    if (value !== undefined && !hasLiquid)
      refuse(name, value, "left out for a granular substance without a poreLiquid");
  }
  return {
    temperature: temperature === undefined ? undefined : checkTemperature("temperature", temperature),
    dye: dye === undefined ? undefined : checkColor("dye", dye),
    concentration: concentration === undefined ? undefined : checkConcentration(concentration),
  };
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
