import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { EARTH_GRAVITY } from "../../math/space.js";
import type { Vec3 } from "../../math/vector.js";
import { physicsOf } from "../../physics/bodies/engine.js";
import type { Environment } from "../../simulation/boundaries/environment.js";

/** A world's gravity and wind, as vectors that the app may replace or edit in place. */
export class Surroundings {
  readonly airVelocity = new Vector3();
  private readonly ownGravity = new Vector3();
  /**
   * The physics engine's gravity as last copied to `ownGravity`. If the two differ, the app has edited `ownGravity`.
   */
  private readonly followedGravity = new Vector3();
  private isFollowing = true;

  private readonly earthGravity: Vector3;

  constructor(
    private readonly scene: Scene,
    unitsPerMeter: number,
  ) {
    this.earthGravity = new Vector3(0, -EARTH_GRAVITY * unitsPerMeter, 0);
  }

  get gravity(): Vector3 {
    this.isFollowing &&= this.ownGravity.equals(this.followedGravity);
    if (!this.isFollowing) return this.ownGravity;
    return this.ownGravity.copyFrom(this.followedGravity.copyFrom(physicsOf(this.scene)?.gravity ?? this.earthGravity));
  }

  /** With null, gravity follows the physics engine again. */
  setGravity(value: Vector3 | null): void {
    this.isFollowing = value === null;
    this.ownGravity.copyFrom(value ?? this.followedGravity);
  }

  copyTo(environment: Environment): void {
    copyIfFinite(this.gravity, environment.gravity);
    copyIfFinite(this.airVelocity, environment.airVelocity);
  }
}

/** An edit in place cannot be refused, so a bad one is ignored: it would destroy every particle. */
function copyIfFinite({ x, y, z }: Vector3, target: Vec3): void {
  if (!Number.isFinite(x + y + z)) return;
  target.x = x;
  target.y = y;
  target.z = z;
}
