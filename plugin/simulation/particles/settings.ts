import type { Vec3 } from "../../math/vector.js";

/** What a simulation is made with. `SiltWorldOptions` explains each. */
export interface Settings {
  readonly spacing: number;
  readonly unitsPerMeter: number;
  readonly capacity: number;
  readonly grainsPerParticle: number;
  readonly bounds?: { readonly min: Vec3; readonly max: Vec3 };
  readonly seed: number;
}
