import { BORN, DRAINED } from "#shaders/simulation/include/counters.wgsl";
import { GRAIN_BUFFERS } from "../simulation/particles/storage.js";
import type { Simulation } from "../simulation/simulation.js";
import type { Quality } from "../visuals/quality.js";
import type { Stepper } from "./runtime/stepper.js";

/** The state of a world as the GPU last reported it, which in live frames is a few frames ago. */
export interface SiltStats {
  readonly particleCount: number;
  /** Those that are being simulated. The rest are asleep, and cost next to nothing. */
  readonly awakeCount: number;
  /** Drawn or buried. */
  readonly grainCount: number;
  /** Particles removed since the last reset for leaving `bounds`, falling away for ever, or ceasing to be finite. */
  readonly lostCount: number;
  /** Simulated seconds since the world was made or reset. */
  readonly time: number;
  /** The share of the wanted time that recent frames covered. Below 1, the device is not keeping up, or the frame budget is not. */
  readonly timeRatio: number;
  /** The quality that is drawn, and the share of the visible grains. A frame budget may have lowered both. */
  readonly drawnQuality: Quality;
  readonly drawnGrainShare: number;
  /** In the last frame. It is 0 while all the material is at rest. */
  readonly substeps: number;
  /** The mean of density over rest density, less one. */
  readonly compression: number;
  /** GPU memory, in bytes. `drawing` is for meshes, wet marks, whitewater, grain meshes, debug views, sensors and modules. */
  readonly memory: Readonly<Record<"particles" | "grains" | "colliders" | "drawing", number>>;
  /** GPU milliseconds a frame, by stage. It is empty unless the world's `profiling` is on, and can work. */
  readonly passTimes: Readonly<Record<string, number>>;
}

const COLLIDER_BUFFERS = ["geometry", "instances", "broadPhase", "bodies", "proxies", "loads"];

export function statsOf(simulation: Simulation, { time, timeRatio }: Stepper, drawnQuality: Quality): SiltStats {
  const { statistics, counters, frame, buffers, settings } = simulation;
  const grains = buffers.bytesOf(GRAIN_BUFFERS);
  const colliders = buffers.bytesOf(COLLIDER_BUFFERS);
  return {
    particleCount: statistics.count,
    awakeCount: frame.isDormant ? 0 : statistics.awakeCount,
    grainCount: statistics.granularCount * settings.grainsPerParticle,
    lostCount: (counters.world.total(BORN) - counters.world.total(DRAINED) - statistics.count) >>> 0,
    time,
    timeRatio,
    drawnQuality,
    drawnGrainShare: 1 / simulation.grainStride,
    substeps: frame.rebuilds * frame.substepsPerRebuild,
    compression: statistics.compression,
    memory: { particles: simulation.totalBytes - grains - colliders, grains, colliders, drawing: buffers.childBytes },
    passTimes: simulation.recorder.times,
  };
}
