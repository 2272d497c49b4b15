import { NODE_GAP, NODE_OFFSET, type GAS } from "#shaders/modules/gas/grid.wgsl";
import type { Table } from "../../gpu/table.js";
import { Bounds } from "../../math/bounds.js";
import type { Space } from "../../math/space.js";
import { AXES } from "../../math/vector.js";

/** In spacings: the room left around the material, and the furthest from a vent that gas is followed. */
const MARGIN = 3;
const RANGE = 256;
/** In spacings: a vent is served if the window has all the material that is this near it. */
const SURROUNDINGS = 8;

const focus = new Bounds();
const near = new Bounds();

/** The part of the grid that is solved: the material near the vents, or as much of it as there are nodes for. */
export class GridWindow {
  /** Its first node, and its number of nodes, along each axis. The latter are odd, or all zero. */
  readonly origin = [0, 0, 0];
  readonly size = [0, 0, 0];

  constructor(
    readonly maxNodes: number,
    private readonly space: Space,
  ) {}

  get count(): number {
    return this.size[0] * this.size[1] * this.size[2];
  }

  /** Serves as many of the vents that are near the material as it can, the earliest first. Returns whether that is all. */
  cover(material: Bounds, vents: readonly Bounds[]): boolean {
    const needy = vents.filter((vent) => this.surroundingsOf(vent).overlaps(material));
    if (needy.length === 0) this.clear();
    for (let count = needy.length; count > 0; count--) {
      const served = needy.slice(0, count);
      this.fit(
        material,
        served.reduce((all, vent) => all.add(vent), focus.clear()),
      );
      if (served.every((vent) => this.holds(material, vent))) return count === needy.length;
    }
    return needy.length === 0;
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
        this.placeOf(axis, material.min[name], -MARGIN),
        this.placeOf(axis, vents.min[name], -RANGE),
      );
      const last = Math.min(this.placeOf(axis, material.max[name], MARGIN), this.placeOf(axis, vents.max[name], RANGE));
      origin[axis] = Math.floor(first);
      size[axis] = Math.min(Math.ceil(last) - origin[axis] + 1, this.maxNodes) | 1;
    });
    while (this.count > this.maxNodes) {
      // The longest side gives up its end that is further from the vents.
      const axis = size.indexOf(Math.max(...size));
      const cut = 2 * Math.ceil(size[axis] / 32);
      const middle = this.placeOf(axis, (vents.min[AXES[axis]] + vents.max[AXES[axis]]) / 2);
      if (middle > origin[axis] + size[axis] / 2) origin[axis] += cut;
      size[axis] -= cut;
    }
  }

  private holds(material: Bounds, vent: Bounds): boolean {
    const { min, max } = this.surroundingsOf(vent);
    return AXES.every(
      (name, axis) =>
        this.placeOf(axis, Math.max(min[name], material.min[name])) >= this.origin[axis] &&
        this.placeOf(axis, Math.min(max[name], material.max[name])) <= this.origin[axis] + this.size[axis] - 1,
    );
  }

  private surroundingsOf(vent: Bounds): Bounds {
    return near
      .clear()
      .add(vent)
      .inflate(SURROUNDINGS * this.space.spacing);
  }

  /** In nodes. The margin is in spacings. */
  private placeOf(axis: number, coordinate: number, margin = 0): number {
    const { origin, spacing } = this.space;
    return ((coordinate - origin[AXES[axis]]) / spacing + margin - NODE_OFFSET) / NODE_GAP;
  }
}
