export interface Vec3 {
  x: number;
  y: number;
  z: number;
}

export interface Quat extends Vec3 {
  w: number;
}

export const AXES = ["x", "y", "z"] as const;

/** Object literals share a hidden class with any other of the same keys, whose numbers may have to be boxed. */
class Triple implements Vec3 {
  constructor(
    public x: number,
    public y: number,
    public z: number,
  ) {}
}

export function vec3(x = 0, y = 0, z = 0): Vec3 {
  return new Triple(x, y, z);
}

export function lengthOf({ x, y, z }: Vec3): number {
  return Math.sqrt(x * x + y * y + z * z);
}
