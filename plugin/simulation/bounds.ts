import type { Vec3 } from "../gpu/table.js";
import { AXES, vec3 } from "./space.js";

/** An axis-aligned box that starts empty. */
export class Bounds {
  readonly min = vec3(Infinity, Infinity, Infinity);
  readonly max = vec3(-Infinity, -Infinity, -Infinity);

  get isEmpty(): boolean {
    return this.min.x > this.max.x;
  }

  clear(): this {
    this.min.x = this.min.y = this.min.z = Infinity;
    this.max.x = this.max.y = this.max.z = -Infinity;
    return this;
  }

  addPoint(point: Vec3, radius = 0): this {
    for (const axis of AXES) {
      this.min[axis] = Math.min(this.min[axis], point[axis] - radius);
      this.max[axis] = Math.max(this.max[axis], point[axis] + radius);
    }
    return this;
  }

  add(other: Bounds): this {
    return other.isEmpty ? this : this.addPoint(other.min).addPoint(other.max);
  }

  inflate(margin: number): this {
    return this.isEmpty ? this : this.addPoint(this.min, margin).addPoint(this.max, margin);
  }

  overlaps(other: Bounds): boolean {
    for (const axis of AXES) if (this.min[axis] > other.max[axis] || this.max[axis] < other.min[axis]) return false;
    return true;
  }

  /** The box's width along a vector, times that vector's length. */
  sizeAlong(direction: Vec3): number {
    if (this.isEmpty) return 0;
    let size = 0;
    for (const axis of AXES) size += Math.abs(direction[axis]) * (this.max[axis] - this.min[axis]);
    return size;
  }

  /** How far the box reaches along a unit vector. */
  reachAlong(direction: Vec3): number {
    if (this.isEmpty) return -Infinity;
    let reach = 0;
    for (const axis of AXES) reach += Math.max(direction[axis] * this.min[axis], direction[axis] * this.max[axis]);
    return reach;
  }
}
