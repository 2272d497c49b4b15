import { Buffers } from "../../gpu/buffers.js";
import { Usage } from "../../gpu/flags.js";
import type { Program } from "../../gpu/program.js";
import type { Recorder } from "../../gpu/recorder.js";
import { Table } from "../../gpu/table.js";
import type { Bvh } from "../bvh/build.js";
import { REGION } from "../layouts.js";
import type { Account, Columns } from "../readback/counters.js";
import type { Effect } from "../passes.js";
import { writeRegion, type Region } from "../boundaries/region.js";
import type { Simulation } from "../simulation.js";

/** Counts the particles in a region at the end of every frame, into an account. */
export class SensorPass implements Effect {
  readonly account: Account;
  /** Its `occupants` tell who is inside. */
  readonly buffers: Buffers;
  private readonly table = new Table(REGION, 1);
  private program!: Program;
  private hasOccupants = false;
  private sentBvh?: Bvh;

  /** `locate` gives the region as it is now, or undefined while nothing is to be counted. */
  constructor(
    private readonly simulation: Simulation,
    private readonly locate: () => Region | undefined,
  ) {
    this.buffers = new Buffers(simulation.buffers.device, simulation.buffers);
    this.account = simulation.counters.open();
    this.reset();
    simulation.effects.add(this);
  }

  encode(recorder: Recorder): void {
    const pass = recorder.stage("sensors");
    const { simulation, buffers, table, program } = this;
    const region = this.locate();
    table.set("account", this.account.index).set("materialCount", simulation.materials.list.length);
    if (region) writeRegion(table, region, simulation.space);
    if (region?.geometry.kind === "mesh") this.send(region.geometry.bvh);
    // Whatever is inside when it next looks will have come in.
    if (!region && this.hasOccupants) buffers.create("occupants", 4 * simulation.settings.capacity);
    this.hasOccupants = region !== undefined;
    buffers.upload("region", table);
    program.run(pass, "clearSensor", simulation.materials.list.length);
    if (region) program.run(pass, "sense", simulation.work.particles);
  }

  /** Counts now, where the region is now. */
  async readAsync(): Promise<Columns> {
    const { recorder, counters } = this.simulation;
    this.encode(recorder.begin());
    recorder.submit();
    return (await counters.readAsync([this.account]))[0];
  }

  reset(): void {
    const { buffers, simulation } = this;
    buffers.create("region", REGION.bytes, Usage.uniform);
    buffers.create("geometry", 16);
    buffers.create("occupants", 4 * simulation.settings.capacity);
    this.program = simulation.passes.programFor("sense", buffers);
    this.sentBvh = undefined;
  }

  dispose(): void {
    this.simulation.effects.delete(this);
    this.simulation.counters.close(this.account);
    this.buffers.dispose();
  }

  private send(bvh: Bvh): void {
    this.table.set("nodeCount", bvh.nodeCount);
    if (bvh === this.sentBvh) return;
    this.sentBvh = bvh;
    this.buffers.device.queue.writeBuffer(
      this.buffers.create("geometry", Math.max(bvh.words.byteLength, 16)),
      0,
      bvh.words,
    );
  }
}
