import type { Table } from "../../gpu/table.js";
import type { Bounds } from "../../simulation/bounds.js";
import { AXES, type Space } from "../../simulation/space.js";
import { NODE_GAP, NODE_OFFSET } from "./layouts.js";

/** In spacings: the room left around the material, and the furthest from a vent that gas is followed. */
const MARGIN = 3;
const RANGE = 256;

/** The part of the grid that is solved: the material near the vents, or as much of it as there are nodes for. */
export class GridWindow {
  /** Its first node, and its number of nodes, along each axis. The latter are odd, or all zero. */
  readonly origin = [0, 0, 0];
  readonly size = [0, 0, 0];

  constructor(readonly maxNodes: number) {}

  get count(): number {
    return this.size[0] * this.size[1] * this.size[2];
  }

  cover(material: Bounds, vents: Bounds, space: Space): void {
    const { origin, size } = this;
    const placeOf = (axis: number, coordinate: number, margin: number): number =>
      ((coordinate - space.origin[AXES[axis]]) / space.spacing + margin - NODE_OFFSET) / NODE_GAP;
    AXES.forEach((name, axis) => {
      const first = Math.max(placeOf(axis, material.min[name], -MARGIN), placeOf(axis, vents.min[name], -RANGE));
      const last = Math.min(placeOf(axis, material.max[name], MARGIN), placeOf(axis, vents.max[name], RANGE));
      origin[axis] = Math.floor(first);
      size[axis] = last > first ? Math.min(Math.ceil(last) - origin[axis] + 1, this.maxNodes) | 1 : 0;
    });
    if (this.count === 0) return this.clear();
    while (this.count > this.maxNodes) {
      // The longest side gives up its end that is further from the vents.
      const axis = size.indexOf(Math.max(...size));
      const cut = 2 * Math.ceil(size[axis] / 32);
      const middle = placeOf(axis, (vents.min[AXES[axis]] + vents.max[AXES[axis]]) / 2, 0);
      if (middle > origin[axis] + size[axis] / 2) origin[axis] += cut;
      size[axis] -= cut;
    }
  }

  clear(): void {
    this.origin.fill(0);
    this.size.fill(0);
  }

  write(gas: Table, field: "window" | "last"): void {
    gas.set(`${field}.count`, this.count);
    for (let axis = 0; axis < 3; axis++)
      gas.set(`${field}.origin`, this.origin[axis], axis).set(`${field}.size`, this.size[axis], axis);
  }

  /** Takes the origin and then the size. */
  load(numbers: ArrayLike<number>): void {
    for (let axis = 0; axis < 3; axis++) [this.origin[axis], this.size[axis]] = [numbers[axis], numbers[3 + axis]];
  }
}
