import type { Table } from "../gpu/table.js";
import type { Simulation } from "./simulation.js";

/** Per spacing per second of sound speed: the rate at which jitter is damped. */
const ARTIFICIAL_VISCOSITY = 0.01;

/** Writes the times and the counts that every kernel is told. shaders/simulation/include/frame.wgsl explains each. */
export function writeFrame(frame: Table, simulation: Simulation): Table {
  const { work, timeStep, settings } = simulation;
  const { rebuildInterval, substepTime } = work;
  const refreshInterval = substepTime * work.substepsPerRefresh;
  return frame
    .set("frameTime", work.seconds)
    .set("rebuildInterval", rebuildInterval)
    .set("refreshInterval", refreshInterval)
    .set("substepTime", substepTime)
    .set("speedLimit", timeStep.speedLimit(Math.max(refreshInterval, 1e-9)))
    .set("stiffness", timeStep.stiffness)
    .set("artificialViscosity", ARTIFICIAL_VISCOSITY * Math.sqrt(timeStep.stiffness))
    .set("cellMask", work.buckets - 1)
    .set("cellShift", Math.clz32(work.buckets - 1))
    .set("capacity", settings.capacity)
    .set("spawnCount", work.spawns)
    .set("fieldCount", simulation.fields.count)
    .set("wakeRegionCount", simulation.sleep.wakeRegionCount)
    .set("instanceCount", simulation.boundaries.instanceCount)
    .set("bodyCount", work.bodies)
    .set("isDormant", Number(work.isDormant))
    .set("grainsPerParticle", settings.grainsPerParticle)
    .set("seed", settings.seed);
}
