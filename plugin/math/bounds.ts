import { vec3, type Vec3 } from "./vector.js";

/**
 * An axis-aligned box that starts empty. Its methods spell out the three axes, since a loop over their names would make
 * the JavaScript engine allocate each number on the heap.
 */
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
    return this.addCorners(point, point, radius);
  }

  add(other: Bounds): this {
    return this.addCorners(other.min, other.max, 0);
  }

  inflate(margin: number): this {
    return this.addCorners(this.min, this.max, margin);
  }

  overlaps({ min: low, max: high }: Bounds): boolean {
    const { min, max } = this;
    return min.x <= high.x && min.y <= high.y && min.z <= high.z && max.x >= low.x && max.y >= low.y && max.z >= low.z;
  }

  /** The box's width along a vector, times that vector's length. */
  sizeAlong({ x, y, z }: Vec3): number {
    const { min, max } = this;
    if (this.isEmpty) return 0;
    return Math.abs(x) * (max.x - min.x) + Math.abs(y) * (max.y - min.y) + Math.abs(z) * (max.z - min.z);
  }

  /** How far the box reaches along a unit vector. */
  reachAlong({ x, y, z }: Vec3): number {
    const { min, max } = this;
    if (this.isEmpty) return -Infinity;
    return Math.max(x * min.x, x * max.x) + Math.max(y * min.y, y * max.y) + Math.max(z * min.z, z * max.z);
  }

  private addCorners(low: Vec3, high: Vec3, margin: number): this {
    const { min, max } = this;
    min.x = Math.min(min.x, low.x - margin);
    min.y = Math.min(min.y, low.y - margin);
    min.z = Math.min(min.z, low.z - margin);
    max.x = Math.max(max.x, high.x + margin);
    max.y = Math.max(max.y, high.y + margin);
    max.z = Math.max(max.z, high.z + margin);
    return this;
  }
}
