import source from "../../../shaders/modules/scalars/means.wgsl";
import { Buffers } from "../../gpu/buffers.js";
import { Usage } from "../../gpu/flags.js";
import { constantOf, layoutOf } from "../../gpu/layout.js";
import { Program } from "../../gpu/program.js";
import { Table } from "../../gpu/table.js";
import type { WorldContext } from "../../scene/components/context.js";
import type { SensorMeans } from "../../scene/components/sensor.js";
import type { SensorPass } from "../../simulation/extensions/sensor.js";
import { ROOM_TEMPERATURE, type Material } from "../../simulation/particles/materials.js";
import { readTableAsync } from "../../simulation/queries/reads.js";

const SUMS = layoutOf(source, "Sums");
const QUERY = layoutOf(source, "Query");
const SUM_THREADS = constantOf(source, "SUM_THREADS");
const ANY_MATERIAL = constantOf(source, "ANY_MATERIAL");

/** The means over what is in a counter's region now. */
export async function readMeansAsync(
  { simulation, modules }: WorldContext,
  counter: SensorPass,
  only: Material | undefined,
): Promise<SensorMeans> {
  const { recorder, materials } = simulation;
  const buffers = new Buffers(simulation.buffers.device, counter.buffers);
  const query = new Table(QUERY, 1).set("temperature", ROOM_TEMPERATURE);
  query.set("material", only ? (materials.indexOf(only) ?? materials.list.length) : ANY_MATERIAL);
  buffers.create("query", QUERY.bytes, Usage.uniform);
  buffers.create("partialSums", SUM_THREADS * SUMS.bytes);
  buffers.upload("query", query);
  counter.encode(recorder.begin());
  Program.Create(buffers, source).run(
    recorder.stage("sensors"),
    "sumOccupants",
    SUM_THREADS,
    modules.running.scalars !== undefined,
  );
  recorder.submit();
  const reading = readTableAsync(buffers, "partialSums", SUMS, SUM_THREADS);
  buffers.dispose();

  const sums = await reading;
  const total = (name: string): number => {
    let sum = 0;
    for (let i = 0; i < SUM_THREADS; i++) sum += sums.row(i).get(name);
    return sum;
  };
  const mean = (name: string, weight: string): number | null =>
    total(weight) > 0 ? total(name) / total(weight) : null;
  return {
    temperature: mean("temperature", "mass"),
    wetness: mean("wetness", "granular"),
    dye: mean("dye", "liquid"),
    concentration: mean("concentration", "liquid"),
  };
}
