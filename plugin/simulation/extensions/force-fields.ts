import type { Buffers } from "../../gpu/buffers.js";
import { Table, type Vec3 } from "../../gpu/table.js";
import { FIELD, MAX_FIELDS, SHAPE_KINDS } from "../layouts.js";
import { hashNumber, hashNumbers, hashVector } from "../../math/hash.js";
import type { Sleep } from "../time/sleep.js";
import type { Bounds } from "../../math/bounds.js";
import { writeRegion, type Region } from "../boundaries/region.js";
import { lengthOf, type Space } from "../../math/space.js";

/** What a force field does, in SI and in world space. shaders/simulation/include/fields.wgsl applies it. */
export interface FieldForces {
  readonly wind: Vec3;
  readonly push: Vec3;
  readonly pull: number;
  readonly spin: Vec3;
}

/** The force fields of a frame. They are described afresh for each. */
export class ForceFields {
  count = 0;
  /** The most that they can add to any particle's acceleration. */
  maxAcceleration = 0;
  private readonly table = new Table(FIELD, MAX_FIELDS);

  constructor(
    private readonly space: Space,
    private readonly sleep: Sleep,
  ) {}

  clear(): void {
    this.count = this.maxAcceleration = 0;
  }

  /** `bounds` are those of the region. */
  add(region: Region, bounds: Bounds, { wind, push, pull, spin }: FieldForces): void {
    const scale = 1 / this.space.spacing;
    const row = this.table.row(this.count++);
    writeRegion(row, region, this.space);
    row
      .setVector("wind", wind, scale)
      .setVector("push", push, scale)
      .set("pull", scale * pull);
    row.setVector("spin", spin).set("hasVortex", Number(lengthOf(spin) > 0));
    this.maxAcceleration += lengthOf(push) + Math.abs(pull);
    const place = hashNumbers(
      hashVector(hashVector(SHAPE_KINDS[region.geometry.kind], bounds.min), bounds.max),
      region.toShape,
    );
    this.sleep.add(hashNumber(hashVector(hashVector(hashVector(place, wind), push), spin), pull), bounds);
  }

  upload(buffers: Buffers): void {
    buffers.upload("fields", this.table, this.count);
  }
}
