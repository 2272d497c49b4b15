import type { Scene } from "@babylonjs/core/scene.js";
import type { BodyColliders } from "../physics/body-colliders.js";
import type { Obstacles } from "../physics/obstacles.js";
import type { Simulation } from "../simulation/simulation.js";
import type { BaseComponent } from "./component.js";
import type { Substance } from "./substance.js";

/** What a component may use of its world. */
export interface WorldContext {
  readonly scene: Scene;
  readonly simulation: Simulation;
  readonly obstacles: Obstacles;
  readonly bodyColliders: BodyColliders;
  readonly components: Set<BaseComponent>;
  /** Makes the world ready to simulate and draw a substance, or throws. Returns its material's index. */
  useSubstance(substance: Substance): number;
}
