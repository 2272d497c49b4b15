import { NODE_GAP, NODE_OFFSET, type GAS } from "#shaders/modules/gas/grid.wgsl";
import type { Table } from "../../gpu/table.js";
import { Bounds } from "../../math/bounds.js";
import type { Space } from "../../math/space.js";
import { AXES } from "../../math/vector.js";

/** In spacings: the margin around the material, and the furthest from a vent that gas is simulated. */
const MARGIN = 3;
const RANGE = 256;
/** In spacings: a vent is served if the window contains all the material within this distance of it. */
const SURROUNDINGS = 8;

const focus = new Bounds();
const near = new Bounds();

/** The part of the grid that is solved: the material near the vents, or as much of it as there are nodes for. */
export class GridWindow {
  /** Its first node, and its number of nodes, along each axis. The numbers of nodes are all odd, or all zero. */
  readonly origin = [0, 0, 0];
  readonly size = [0, 0, 0];

  constructor(
    readonly maxNodes: number,
    private readonly space: Space,
  ) {}

  get count(): number {
    return this.size[0] * this.size[1] * this.size[2];
  }

  /**
   * Fits the window to as many of the vents near the material as it can, the earliest first. Returns whether it serves
   * them all.
   */
  cover(material: Bounds, vents: readonly Bounds[]): boolean {
    const nearby = vents.filter((vent) => this.surroundingsOf(vent).overlaps(material));
    if (nearby.length === 0) this.clear();
    for (let count = nearby.length; count > 0; count--) {
      const served = nearby.slice(0, count);
      this.fit(
        material,
        served.reduce((all, vent) => all.add(vent), focus.clear()),
      );
      if (served.every((vent) => this.holds(material, vent))) return count === nearby.length;
    }
    return nearby.length === 0;
  }

  clear(): void {
    this.origin.fill(0);
    this.size.fill(0);
  }

  write(gas: Table<typeof GAS>, field: "window" | "last"): void {
    gas.set(`${field}.count`, this.count);
    for (let axis = 0; axis < 3; axis++)
      gas.set(`${field}.origin`, this.origin[axis], axis).set(`${field}.size`, this.size[axis], axis);
  }

  /** Takes the origin and then the size. */
  load(numbers: ArrayLike<number>): void {
    for (let axis = 0; axis < 3; axis++) [this.origin[axis], this.size[axis]] = [numbers[axis], numbers[3 + axis]];
  }

  private fit(material: Bounds, vents: Bounds): void {
    const { origin, size } = this;
    AXES.forEach((name, axis) => {
      const first = Math.max(
        this.toGrid(axis, material.min[name], -MARGIN),
        this.toGrid(axis, vents.min[name], -RANGE),
      );
      const last = Math.min(this.toGrid(axis, material.max[name], MARGIN), this.toGrid(axis, vents.max[name], RANGE));
      origin[axis] = Math.floor(first);
      size[axis] = Math.min(Math.ceil(last) - origin[axis] + 1, this.maxNodes) | 1;
    });
    while (this.count > this.maxNodes) {
      // Trim the longest side, at the end that is further from the vents.
      const axis = size.indexOf(Math.max(...size));
      const cut = 2 * Math.ceil(size[axis] / 32);
      const middle = this.toGrid(axis, (vents.min[AXES[axis]] + vents.max[AXES[axis]]) / 2);
      if (middle > origin[axis] + size[axis] / 2) origin[axis] += cut;
      size[axis] -= cut;
    }
  }

  private holds(material: Bounds, vent: Bounds): boolean {
    const { min, max } = this.surroundingsOf(vent);
    return AXES.every(
      (name, axis) =>
        this.toGrid(axis, Math.max(min[name], material.min[name])) >= this.origin[axis] &&
        this.toGrid(axis, Math.min(max[name], material.max[name])) <= this.origin[axis] + this.size[axis] - 1,
    );
  }

  private surroundingsOf(vent: Bounds): Bounds {
    return near
      .clear()
      .add(vent)
      .inflate(SURROUNDINGS * this.space.spacing);
  }

  /** Converts a world coordinate, plus a margin in spacings, to a grid coordinate in nodes. */
  private toGrid(axis: number, coordinate: number, margin = 0): number {
    const { origin, spacing } = this.space;
    return ((coordinate - origin[AXES[axis]]) / spacing + margin - NODE_OFFSET) / NODE_GAP;
  }
}
