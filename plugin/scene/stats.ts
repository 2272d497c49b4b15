import { BORN, DRAINED } from "../simulation/ledger.js";
import type { Simulation } from "../simulation/simulation.js";
import { GRAIN_BUFFERS } from "../simulation/storage.js";

/** The state of a world as the GPU last reported it, which in live frames is a few frames ago. */
export interface SiltStats {
  readonly particleCount: number;
  /** Drawn or buried. */
  readonly grainCount: number;
  /** Particles removed since the last reset for leaving `bounds`, falling away for ever, or ceasing to be finite. */
  readonly lostCount: number;
  /** Simulated seconds since the world was made or reset. */
  readonly time: number;
  /** The share of the wanted time that recent frames covered. Below 1, the device is not keeping up. */
  readonly timeRatio: number;
  /** In the last frame. */
  readonly substeps: number;
  /** The mean of density over rest density, less one. */
  readonly compression: number;
  /** GPU memory, in bytes. `drawing` is for the liquid's mesh, whitewater, grain meshes, debug views and sensors. */
  readonly memory: Readonly<Record<"particles" | "grains" | "colliders" | "drawing", number>>;
  /** GPU milliseconds a frame, by stage. It is empty unless the world's `profiling` is on, and can work. */
  readonly passTimes: Readonly<Record<string, number>>;
}

const COLLIDER_BUFFERS = ["geometry", "parts", "slabs", "bodies", "proxies", "loads"];

export function statsOf(simulation: Simulation, time: number, timeRatio: number): SiltStats {
  const { census, ledger, work, buffers, settings } = simulation;
  const grains = buffers.bytesOf(GRAIN_BUFFERS);
  const colliders = buffers.bytesOf(COLLIDER_BUFFERS);
  return {
    particleCount: census.count,
    grainCount: census.granularCount * settings.grainsPerParticle,
    lostCount: (ledger.world.total(BORN) - ledger.world.total(DRAINED) - census.count) >>> 0,
    time,
    timeRatio,
    substeps: work.rounds * work.substepsPerRound,
    compression: census.compression,
    memory: { particles: simulation.totalBytes - grains - colliders, grains, colliders, drawing: buffers.childBytes },
    passTimes: simulation.recorder.times,
  };
}
