import type { Buffers } from "../../gpu/buffers.js";
import { Table, type Vec3 } from "../../gpu/table.js";
import { Bounds } from "../../math/bounds.js";
import { SPAWN } from "../layouts.js";
import { Random } from "../../math/random.js";
import { lengthOf, type Space } from "../../math/space.js";

/** One submit has room for this many births, or more if it would take over `MAX_BATCHES` to fill the world. */
const BATCH = 16384;
const MAX_BATCHES = 8;
/** In spacings. A perfect lattice would stand in columns, and never find out that it is not stable. */
const JITTER = 0.02;

/** What a particle is born with, if not its substance's temperature and nothing else. */
export interface InitialScalars {
  readonly temperature?: number | null;
  readonly dye?: { readonly r: number; readonly g: number; readonly b: number } | null;
  readonly concentration?: number;
}

export interface SpawnKind extends InitialScalars {
  readonly material: number;
  /** As in shaders/simulation/include/spawn.wgsl. */
  readonly wetness: number;
}

/** The particles to be born in the next submit. */
export class Spawns {
  readonly table: Table;
  readonly bounds = new Bounds();
  readonly random: Random;
  count = 0;
  /** In m/s. */
  maxSpeed = 0;
  /** Asked for since the last reset. It serves as the next id. */
  total = 0;
  /** Hears of each one, by its row. */
  onAdd?: (row: number, kind: SpawnKind) => void;

  constructor(
    private readonly space: Space,
    capacity: number,
    seed: number,
  ) {
    this.table = new Table(SPAWN, Math.min(capacity, Math.max(BATCH, Math.ceil(capacity / MAX_BATCHES))));
    this.random = new Random(seed);
  }

  get isFull(): boolean {
    return this.count === this.table.rows;
  }

  add(position: Vec3, velocity: Vec3, kind: SpawnKind, rebuild: number, account: number): void {
    const { material, wetness } = kind;
    this.onAdd?.(this.count, kind);
    const row = this.table.row(this.count++);
    this.space.setPoint(row, "position", position);
    for (let axis = 0; axis < 3; axis++) {
      row.set("position", row.get("position", axis) + JITTER * (2 * this.random.next() - 1), axis);
    }
    row.setVector("velocity", velocity, 1 / this.space.spacing);
    row.set("id", this.total++).set("material", material).set("sortNumber", rebuild).set("account", account);
    row.set("wetness", wetness);
    this.bounds.addPoint(position);
    this.maxSpeed = Math.max(this.maxSpeed, lengthOf(velocity));
  }

  /** Rounds were counted from the frame's start. On the GPU its first round has the number `firstSort`. */
  upload(buffers: Buffers, firstSort: number): void {
    for (let i = 0; i < this.count; i++) this.table.row(i).set("sortNumber", this.table.get("sortNumber") + firstSort);
    buffers.upload("spawns", this.table, this.count);
  }

  clear(): void {
    this.count = 0;
    this.maxSpeed = 0;
    this.bounds.clear();
  }

  reset(): void {
    this.clear();
    this.total = 0;
    this.random.reset();
  }
}
