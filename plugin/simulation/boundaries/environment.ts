import type { FRAME } from "#shaders/simulation/include/frame.wgsl";
import type { Table } from "../../gpu/table.js";
import { Bounds } from "../../math/bounds.js";
import { hashVector } from "../../math/hash.js";
import { EARTH_GRAVITY, type Space } from "../../math/space.js";
import { AXES, lengthOf, vec3, type Vec3 } from "../../math/vector.js";
import { ROOM_TEMPERATURE } from "../particles/materials.js";

/** Of air at 20 °C and sea level, in kg/m³ and Pa·s. */
export const AIR_DENSITY = 1.2;
export const AIR_VISCOSITY = 1.8e-5;

/**
 * Overlaps are pushed apart no faster than the speed of a fall through this many spacings on Earth: 0.6 m/s at a
 * spacing of 2 cm.
 */
const RECOVERY_HEIGHT = 1;
/** Manning's roughness coefficient for every wall, in s/m^⅓: that of planed wood or finished concrete. */
const MANNING = 0.012;
/** A particle this many spacings below the lowest collider counts as falling away. */
const FLOOR_MARGIN = 8;
const FAR = 1e30;

/** What surrounds the material: gravity, air, and where the world ends. In SI. */
export class Environment {
  readonly gravity = vec3();
  readonly airVelocity = vec3();
  /** Wetness lost per second. */
  dryingRate = 0;
  /** In °C, or null if the air exchanges no heat. */
  airTemperature: number | null = ROOM_TEMPERATURE;
  /** The box around every collider and drain, near the material or not. */
  readonly colliderBounds = new Bounds();
  /** The box around every place where a particle was born. */
  readonly birthplaces = new Bounds();
  /** The direction of gravity, or zero. */
  readonly down = vec3();

  constructor(
    private readonly space: Space,
    private readonly limits?: { readonly min: Vec3; readonly max: Vec3 },
  ) {}

  reset(): void {
    this.birthplaces.clear();
  }

  /** Changes when gravity or the wind does, or drying starts or stops. */
  get hash(): number {
    return hashVector(hashVector(Number(this.dryingRate > 0), this.gravity), this.airVelocity);
  }

  /** Brings `down` up to date with gravity. */
  findDown(): void {
    const { down, gravity } = this;
    const strength = lengthOf(gravity);
    for (const axis of AXES) down[axis] = strength > 0 ? gravity[axis] / strength : 0;
  }

  /** Writes the environment's uniforms. `extent` is the box around the material. */
  write(uniforms: Table<typeof FRAME>, extent: Bounds): void {
    const { space, down, gravity, limits } = this;
    const { spacing, origin } = space;
    const strength = lengthOf(gravity);
    space.gravityScale = Math.max(strength, EARTH_GRAVITY * space.unitsPerMeter);
    const floor = Math.max(this.colliderBounds.reachAlong(down), this.birthplaces.reachAlong(down));
    const originDepth = origin.x * down.x + origin.y * down.y + origin.z * down.z;

    const depth = extent.sizeAlong(down) / spacing;
    const recoverySpeed = Math.sqrt((2 * space.gravityScale * RECOVERY_HEIGHT) / spacing);

    uniforms
      .setVector("gravity", gravity, 1 / spacing)
      .setVector("airVelocity", this.airVelocity, 1 / spacing)
      .setVector("origin", origin)
      .set("spacing", spacing)
      .set("dryingRate", this.dryingRate)
      .set("wallDrag", (EARTH_GRAVITY * MANNING ** 2) / Math.cbrt(space.metres))
      .setVector("down", down)
      .set("floorDepth", Number.isFinite(floor) ? (floor - originDepth) / spacing + FLOOR_MARGIN : FAR)
      .set("recoverySpeed", recoverySpeed)
      .set("recoveryHead", 2 * (recoverySpeed ** 2 + (strength / spacing) * depth));
    uniforms.setVector("boundsMin", space.toLocal(limits?.min ?? origin, limits ? 0 : -FAR));
    uniforms.setVector("boundsMax", space.toLocal(limits?.max ?? origin, limits ? 0 : FAR));
  }
}
