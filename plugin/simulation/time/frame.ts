import type { Schedule } from "./time-step.js";
import type { Simulation } from "../simulation.js";

/** How much there is to do in a frame. */
export class Frame implements Schedule {
  seconds = 0;
  rebuilds = 1;
  substepsPerRebuild = 0;
  substepsPerRefresh = 0;
  /** At least the number of particles. */
  particles = 0;
  buckets = 0;
  spawns = 0;
  bodies = 0;
  /** The entry point of solver/stress.wgsl that suits the world's materials. */
  stressPass = "stressMixed";
  /** Whether any body moves, or has its load measured. */
  hasActiveBodies = false;
  hasGranular = false;
  /** Whether a granular particle has grains, and is not drawn as one. */
  hasGrains = false;
  hasMeshes = false;
  hasThinWalls = false;
  hasDrains = false;
  hasFields = false;
  /** Whether all the material is at rest, and nothing has disturbed it. Such a frame has no rounds. */
  isDormant = false;
  /** Whether the scene will be drawn as this frame leaves it. */
  isDrawn = false;

  get rebuildInterval(): number {
    return this.seconds / Math.max(this.rebuilds, 1);
  }

  get substepTime(): number {
    return this.rebuildInterval / Math.max(this.substepsPerRebuild, 1);
  }

  /** Takes in all that has been described and spawned for the frame. */
  size({ countBound, spawns, boundaries, materials, fields, settings }: Simulation): void {
    this.particles = countBound;
    this.spawns = spawns.count;
    this.bodies = boundaries.bodyCount;
    this.stressPass = materials.isMixed ? "stressMixed" : materials.hasShear ? "stressFirm" : "stressThin";
    this.hasActiveBodies = boundaries.hasActive;
    this.hasGranular = materials.hasGranular;
    this.hasGrains = settings.grainsPerParticle > 0;
    this.hasMeshes = boundaries.hasMeshes;
    this.hasDrains = boundaries.hasDrains;
    this.hasFields = fields.count > 0;
  }
}
