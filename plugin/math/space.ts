import { AXES, vec3, type Vec3 } from "./vector.js";

export const EARTH_GRAVITY = 9.81;

/** The density of a particle of mass 1, in kg/m³. */
const WATER_DENSITY = 1000;
/** The origin moves in steps of this many spacings. */
const ORIGIN_STEP = 1024;

const local = vec3();

/**
 * Converts between SI and the shaders' units, in which the spacing and a particle of water are both 1.
 * Positions are kept relative to an origin near the material, where 32-bit floats are fine enough.
 */
export class Space {
  readonly origin = vec3();
  /** Kilograms in a unit of mass. */
  readonly unitMass: number;
  /** The spacing in metres, whatever the scene's unit is. */
  readonly metres: number;
  /**
   * The acceleration that sets the scale of sudden motions: the world's gravity, or the Earth's if that is stronger.
   */
  gravityScale: number;

  constructor(
    readonly spacing: number,
    readonly unitsPerMeter = 1,
  ) {
    this.metres = spacing / unitsPerMeter;
    this.unitMass = WATER_DENSITY * this.metres ** 3;
    this.gravityScale = EARTH_GRAVITY * unitsPerMeter;
  }

  /** Moves the origin near a point. Call it only while there are no particles. */
  centerOn(point: Vec3): void {
    const step = ORIGIN_STEP * this.spacing;
    for (const axis of AXES) this.origin[axis] = Math.round(point[axis] / step) * step;
  }

  /** A world position in the shaders' units, plus a margin along every axis. The next call reuses the result. */
  toLocal(point: Vec3, margin = 0): Vec3 {
    const { origin, spacing } = this;
    local.x = (point.x - origin.x) / spacing + margin;
    local.y = (point.y - origin.y) / spacing + margin;
    local.z = (point.z - origin.z) / spacing + margin;
    return local;
  }

  toWorld(coordinate: number, axis: number): number {
    return this.origin[AXES[axis]] + coordinate * this.spacing;
  }
}
