import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { SiltError } from "../../errors.js";
import { Bounds } from "../../math/bounds.js";
import { packingOf } from "../../simulation/particles/materials.js";
import { countPending, type ParticleSource } from "../../simulation/particles/source.js";
import { maxCapacity } from "../../simulation/particles/storage.js";
import type { SpawnKind, Spawns } from "../../simulation/particles/spawns.js";
import { checkColor, checkConcentration, checkRange, checkTemperature, checkVector, refuse } from "../input/check.js";
import { componentJSON, type SiltJSON } from "../input/json.js";
import { rounded } from "../input/advice.js";
import { latticeOf, type Lattice } from "../shapes/lattice.js";
import { checkShape, type Shape } from "../shapes/shape.js";
import { checkSubstance, type Substance } from "../substances/substance.js";
import type { WorldContext } from "./context.js";
import { checkOptions, optional, type Kind } from "./kind.js";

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

type Options = Omit<VolumeOptions, "velocity" | "dye"> & { velocity: Vector3; dye?: Color3 };

export const VOLUME: Kind<Options, VolumeComponent> = {
  type: "volume",
  call: "addVolume",
  options: ({ scene }) => ({
    substance: { check: (_, value) => checkSubstance(value) },
    shape: { check: (_, value) => checkShape(value, scene) },
    velocity: { check: checkVector, default: Vector3.Zero() },
    wetness: optional((name, value, { substance }) =>
      substance.material.isGranular ? checkRange(name, value, 0, 1) : refuse(name, value, "left out for a liquid"),
    ),
    poreLiquid: optional(checkPoreLiquid),
    temperature: optional(checkTemperature),
    dye: optional((name, value, earlier) => checkColor(name, checkHasLiquid(name, value, earlier))),
    concentration: optional((name, value, earlier) => checkConcentration(name, checkHasLiquid(name, value, earlier))),
  }),
  create: (context, options) => new VolumeComponent(context, options),
};

/** The particles of one phase that are still to be placed. */
interface Phase extends SpawnKind {
  /** x, y and z of each. */
  readonly positions: number[];
  next: number;
}

const point = new Vector3();

/** A volume, which is a source of particles until it has been filled. Its options cannot be changed. */
class VolumeComponent implements Volume, ParticleSource {
  readonly isPouring = false;
  private readonly options: Options;
  private readonly phases: Phase[] = [];
  private readonly bounds = new Bounds();

  constructor(
    private readonly context: WorldContext,
    given: unknown,
  ) {
    this.options = checkOptions(VOLUME.call, VOLUME.options(context), given);
    const {
      substance,
      wetness = substance.material.wetness,
      poreLiquid,
      temperature,
      dye,
      concentration,
    } = this.options;
    const [positions, inPores] = this.findPositions();
    if (poreLiquid) context.simulation.checkRoom([substance.material, poreLiquid.material]);

    const common = { temperature, dye, concentration, next: 0 };
    this.phases.push({ ...common, positions, material: context.useSubstance(substance), wetness });
    if (poreLiquid) {
      const material = context.useSubstance(poreLiquid);
      this.phases.push({ ...common, positions: inPores, material, wetness: 0, isForPores: true });
    }
    if ([temperature, dye, concentration].some((value) => value !== undefined)) context.modules.need("scalars");
    if (this.pendingCount > 0) context.sources.add(this);
  }

  get pendingCount(): number {
    return this.phases.reduce((sum, { positions, next }) => sum + (positions.length - next) / 3, 0);
  }

  addPlaceTo(extent: Bounds): void {
    extent.add(this.bounds);
  }

  locate(_seconds: number, extent: Bounds): number {
    this.addPlaceTo(extent);
    return this.options.velocity.length();
  }

  /** One phase at a time, since a pore liquid is screened against the grains. */
  emit(spawns: Spawns): void {
    const phase = this.phases.find(({ positions, next }) => next < positions.length)!;
    for (; phase.next < phase.positions.length && !spawns.isFull; phase.next += 3)
      spawns.add(Vector3.FromArrayToRef(phase.positions, phase.next, point), this.options.velocity, phase);
    if (this.pendingCount === 0) this.dispose();
  }

  skip(): void {}

  cancel(): void {
    this.dispose();
  }

  toJSON(): SiltJSON {
    return componentJSON(VOLUME.type, this.options);
  }

  dispose(): void {
    this.context.sources.delete(this);
    this.phases.length = 0;
  }

  /** The positions of its own particles, and those of its pore liquid. Throws if the world has no room for them. */
  private findPositions(): [number[], number[]] {
    const { simulation, sources } = this.context;
    const { shape } = this.options;
    const { spacing, capacity } = simulation.settings;
    const room = capacity - simulation.liveBound - countPending(sources);
    const lattices = this.latticesAt(spacing);
    const estimate = sumOf(lattices, ({ volume, spacing }) => volume / spacing ** 3);
    if (estimate > 2 * room + 1000) this.refuseCount(estimate, room);

    const [positions, inPores = []] = lattices.map((lattice) => this.take(lattice, room));
    const count = (positions.length + inPores.length) / 3;
    if (count > room) this.refuseCount(estimate, room);
    if (positions.length === 0 && shape.type === "mesh") {
      refuse("shape.mesh", shape.mesh, `a closed mesh with room inside for particles ${spacing} m apart`);
    }
    this.checkThickness(lattices[0].thinnest, room);
    return [positions, inPores];
  }

  private latticesAt(spacing: number): Lattice[] {
    const { substance, shape, poreLiquid } = this.options;
    const spacings = poreLiquid ? [spacing, spacing / Math.cbrt(1 - packingOf(substance.material))] : [spacing];
    return spacings.map((each) => latticeOf(shape, each));
  }

  private countAt(spacing: number, most: number): number {
    return sumOf(this.latticesAt(spacing), (lattice) => countOf(lattice, most));
  }

  /** A lattice has a whole layer of particles, however thin its shape is. */
  private checkThickness(thickness: number, room: number): void {
    const { advice, simulation } = this.context;
    if (!(thickness > 0 && thickness < simulation.space.spacing / 2)) return;
    const spacings = [thickness, 2 * thickness].map((each) => rounded(each, Math.floor));
    const fitting = spacings.find((each) => this.countAt(each, room) <= room);
    if (fitting) advice.noteTooCoarse(`a volume is only ${rounded(thickness, Math.round)} thick`, fitting);
  }

  /** Advises only what would work: a capacity that the device has room for, and a spacing that has been tried. */
  private refuseCount(estimate: number, room: number): never {
    const { settings, buffers, materials } = this.context.simulation;
    const { spacing, capacity, grainsPerParticle } = settings;
    const hasGrains = materials.hasGranular || this.options.substance.material.isGranular;
    const most = maxCapacity(buffers.device, hasGrains ? grainsPerParticle : 0);
    const [taken, count] = [capacity - room, estimate > most ? Math.round(estimate) : this.countAt(spacing, most)];
    let fitting = rounded(spacing * Math.cbrt((taken + count) / capacity), Math.ceil);
    // What is there already is spread over fewer particles too, though perhaps only in two dimensions.
    while (this.countAt(fitting, most) + taken * (spacing / fitting) ** 2 > Math.max(capacity, 2))
      fitting = rounded(1.05 * fitting, Math.ceil);
    throw new SiltError(
      "capacity-exceeded",
      `shape takes ${count} particles at a spacing of ${spacing}, but there is room for ${room} of a capacity of ` +
        `${capacity}. Create the world with ${taken + count > most ? "" : `a capacity of ${taken + count}, or `}` +
        `a spacing of ${fitting}.`,
    );
  }

  /** Collects a lattice's points, and stops as soon as there are more than `most`. */
  private take(lattice: Lattice, most: number): number[] {
    const positions: number[] = [];
    for (const position of lattice.points()) {
      if (positions.push(position.x, position.y, position.z) > 3 * most) break;
      this.bounds.addPoint(position);
    }
    return positions;
  }
}

function checkPoreLiquid(name: string, value: unknown, { substance }: Options): Substance {
  if (!substance.material.isGranular) refuse(name, value, "left out for a liquid, which has no pores");
  const liquid = checkSubstance(value, name);
  return liquid.material.isGranular ? refuse(name, value, "a liquid, such as Substance.Water") : liquid;
}

function checkHasLiquid(name: string, value: unknown, { substance, poreLiquid }: Options): unknown {
  const hasLiquid = !substance.material.isGranular || poreLiquid !== undefined;
  return hasLiquid ? value : refuse(name, value, "left out for a granular substance without a poreLiquid");
}

function sumOf(lattices: Lattice[], valueOf: (lattice: Lattice) => number): number {
  return lattices.reduce((sum, lattice) => sum + valueOf(lattice), 0);
}

/** Stops as soon as there are more than `most`. */
function countOf(lattice: Lattice, most: number): number {
  let count = 0;
  for (const points = lattice.points(); count <= most && !points.next().done;) count++;
  return count;
}
