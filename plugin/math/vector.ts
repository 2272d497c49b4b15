export interface Vec3 {
  x: number;
  y: number;
  z: number;
}

export interface Quat extends Vec3 {
  w: number;
}

export const AXES = ["x", "y", "z"] as const;

/**
 * This is a class because object literals with the same keys share a hidden class, and unrelated ones could force its
 * numbers to be boxed.
 */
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

/** A linear and an angular quantity. */
export interface Twist {
  readonly linear: Vec3;
  readonly angular: Vec3;
}
