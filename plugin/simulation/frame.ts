import type { Table } from "../gpu/table.js";
import type { Simulation } from "./simulation.js";

/** Per spacing per second of sound speed: the rate at which jitter is damped. */
const CALMING = 0.01;

/** Writes the times and the counts that every kernel is told. shaders/simulation/include/frame.wgsl explains each. */
export function writeFrame(frame: Table, simulation: Simulation): Table {
  const { work, pace, settings } = simulation;
  const { roundTime, substepTime } = work;
  const legTime = substepTime * work.substepsPerLeg;
  return frame
    .set("frameTime", work.seconds)
    .set("roundTime", roundTime)
    .set("legTime", legTime)
    .set("substepTime", substepTime)
    .set("speedLimit", pace.speedLimit(Math.max(legTime, 1e-9)))
    .set("stiffness", pace.stiffness)
    .set("calmingRate", CALMING * Math.sqrt(pace.stiffness))
    .set("cellMask", work.buckets - 1)
    .set("cellShift", Math.clz32(work.buckets - 1))
    .set("capacity", settings.capacity)
    .set("spawnCount", work.spawns)
    .set("fieldCount", simulation.fields.count)
    .set("alarmCount", simulation.rest.alarmCount)
    .set("partCount", simulation.boundaries.partCount)
    .set("bodyCount", work.bodies)
    .set("isDormant", Number(work.isDormant))
    .set("grainsPerParticle", settings.grainsPerParticle)
    .set("seed", settings.seed);
}
