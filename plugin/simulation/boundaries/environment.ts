import type { Table, Vec3 } from "../../gpu/table.js";
import { Bounds } from "../../math/bounds.js";
import { hashVector } from "../../math/hash.js";
import { ROOM_TEMPERATURE } from "../particles/materials.js";
import { AXES, EARTH_GRAVITY, lengthOf, vec3, type Space } from "../../math/space.js";

/** Overlaps are pushed apart no faster than a fall through this many spacings on Earth: 0.6 m/s at 2 cm. */
const RECOVERY_HEIGHT = 1;
/** How many spacings past the lowest collider a particle counts as falling away. */
const FLOOR_MARGIN = 8;
const FAR = 1e30;

/** What surrounds the material: gravity, air, and where the world ends. In SI. */
export class Environment {
  readonly gravity = vec3();
  readonly airVelocity = vec3();
  /** Wetness lost in a second. */
  dryingRate = 0;
  /** In °C, or null if the air takes no heat. */
  airTemperature: number | null = ROOM_TEMPERATURE;
  /** Around every collider and drain, near the material or not. */
  readonly colliderBounds = new Bounds();
  /** Around every place where a particle was born. */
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

  /** `extent` is that of the material. */
  write(frame: Table, extent: Bounds): void {
    const { space, down, gravity, limits } = this;
    const { spacing, origin } = space;
    const strength = lengthOf(gravity);
    for (const axis of AXES) down[axis] = strength > 0 ? gravity[axis] / strength : 0;
    space.gravityScale = Math.max(strength, EARTH_GRAVITY * space.unitsPerMeter);
    const floor = Math.max(this.colliderBounds.reachAlong(down), this.birthplaces.reachAlong(down));
    const originDepth = origin.x * down.x + origin.y * down.y + origin.z * down.z;

    const depth = extent.sizeAlong(down) / spacing;
    const recoverySpeed = Math.sqrt((2 * space.gravityScale * RECOVERY_HEIGHT) / spacing);

    frame
      .setVector("gravity", gravity, 1 / spacing)
      .setVector("airVelocity", this.airVelocity, 1 / spacing)
      .setVector("origin", origin)
      .set("spacing", spacing)
      .set("dryingRate", this.dryingRate)
      .setVector("down", down)
      .set("floorDepth", Number.isFinite(floor) ? (floor - originDepth) / spacing + FLOOR_MARGIN : FAR)
      .set("recoverySpeed", recoverySpeed)
      .set("recoveryHead", 2 * (recoverySpeed ** 2 + (strength / spacing) * depth));
    space.setPoint(frame, "boundsMin", limits?.min ?? origin, limits ? 0 : -FAR);
    space.setPoint(frame, "boundsMax", limits?.max ?? origin, limits ? 0 : FAR);
  }
}
