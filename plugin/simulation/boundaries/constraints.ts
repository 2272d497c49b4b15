// Mirrors the structs in shaders/simulation/bodies/constraints.wgsl, which explains each field. Here the units are SI.

import { NONE, PAIR, ROW } from "#shaders/simulation/bodies/constraints.wgsl";
import type { FRAME } from "#shaders/simulation/include/frame.wgsl";
import type { Buffers } from "../../gpu/buffers.js";
import { Table } from "../../gpu/table.js";
import type { Space } from "../../math/space.js";
import type { Twist } from "../../math/vector.js";

export interface ConstraintRow {
  /** The same in the next frame, for a row that starts from this one's force. */
  readonly key: string;
  readonly firstBody: number;
  readonly secondBody: number | undefined;
  readonly first: Twist;
  readonly second: Twist;
  readonly restSpeed: number;
  readonly error: number;
  readonly recoveryRate: number;
  readonly stiffness: number;
  readonly damping: number;
  readonly minForce: number;
  readonly maxForce: number;
  readonly restitution: number;
  readonly friction: number;
  /** For friction: the row of its contact, which is the last before it that has none. */
  readonly normal?: ConstraintRow;
}

const INITIAL_ROWS = 64;
const UNBOUNDED = 1e30;

/** The joints and contacts among the proxies. They are described afresh for every frame. */
export class Constraints {
  private readonly rows = new Table(ROW, INITIAL_ROWS);
  private readonly pairs = new Table(PAIR, INITIAL_ROWS);
  private rowCount = 0;
  private pairCount = 0;
  /** The index of each row by its key, in this frame and in the last one that had rows. */
  private indices = new Map<string, number>();
  private lastIndices = new Map<string, number>();
  /** For each colour, the bodies that its pairs act on. */
  private readonly colors: Set<number>[] = [];

  constructor(
    private readonly buffers: Buffers,
    private readonly space: Space,
  ) {
    buffers.create("rows", INITIAL_ROWS * ROW.bytes);
    buffers.create("lastForces", INITIAL_ROWS * 4);
    buffers.create("pairs", INITIAL_ROWS * PAIR.bytes);
  }

  clear(): void {
    if (this.rowCount > 0) [this.lastIndices, this.indices] = [this.indices, this.lastIndices];
    this.indices.clear();
    this.rowCount = this.pairCount = this.colors.length = 0;
  }

  add(row: ConstraintRow): void {
    const { rows, pairs } = this;
    const { spacing, unitMass } = this.space;
    const { firstBody, secondBody = NONE } = row;
    pairs.row(Math.max(this.pairCount - 1, 0));
    if (this.pairCount === 0 || pairs.get("first") !== firstBody || pairs.get("second") !== secondBody) {
      this.openPair(firstBody, secondBody);
    }
    rows.reserve(this.rowCount + 1);
    const scale = 1 / (unitMass * spacing ** 2);
    rows
      .row(this.rowCount++)
      .setVector("first.linear", row.first.linear, spacing)
      .setVector("first.angular", row.first.angular)
      .setVector("second.linear", row.second.linear, spacing)
      .setVector("second.angular", row.second.angular)
      .set("restSpeed", row.restSpeed)
      .set("error", row.error)
      .set("recoveryRate", row.recoveryRate)
      .set("stiffness", row.stiffness * scale)
      .set("damping", row.damping * scale)
      .set("minForce", Math.max(row.minForce * scale, -UNBOUNDED))
      .set("maxForce", Math.min(row.maxForce * scale, UNBOUNDED))
      .set("restitution", row.restitution)
      .set("friction", row.normal ? row.friction : -1)
      .set("lastIndex", this.indices.has(row.key) ? NONE : (this.lastIndices.get(row.key) ?? NONE));
    if (!this.indices.has(row.key)) this.indices.set(row.key, this.rowCount - 1);
    pairs.set("end", this.rowCount);
  }

  upload(uniforms: Table<typeof FRAME>): void {
    uniforms.set("pairCount", this.pairCount).set("colorCount", this.colors.length);
    this.buffers.upload("rows", this.rows, this.rowCount);
    this.buffers.grow("lastForces", this.rows.rows * 4);
    this.buffers.upload("pairs", this.pairs, this.pairCount);
  }

  /** Gives a pair the first colour that neither of its bodies has yet. */
  private openPair(first: number, second: number): void {
    const { colors, pairs } = this;
    let color = colors.findIndex((bodies) => !bodies.has(first) && !bodies.has(second));
    if (color < 0) color = colors.push(new Set()) - 1;
    colors[color].add(first);
    if (second !== NONE) colors[color].add(second);
    pairs.reserve(this.pairCount + 1);
    pairs.row(this.pairCount++).set("first", first).set("second", second);
    pairs.set("begin", this.rowCount).set("color", color);
  }
}
