import adopt from "../../../shaders/modules/scalars/adopt.wgsl";
import apply from "../../../shaders/modules/scalars/apply.wgsl";
import dress from "../../../shaders/modules/scalars/dress.wgsl";
import exchange from "../../../shaders/modules/scalars/exchange.wgsl";
import expose from "../../../shaders/modules/scalars/expose.wgsl";
import steep from "../../../shaders/modules/scalars/steep.wgsl";
import touch from "../../../shaders/modules/scalars/touch.wgsl";
import { Usage } from "../../gpu/flags.js";
import type { Recorder } from "../../gpu/recorder.js";
import { Table } from "../../gpu/table.js";
import type { LayerPlans } from "../../render/renderer.js";
import type { Stage } from "../../render/stage.js";
import type { WorldContext } from "../../scene/context.js";
import type { Module } from "../../scene/modules.js";
import { MAX_MATERIALS } from "../../simulation/layouts.js";
import { readTableAsync, snapshotAsync, type ParticleData } from "../../simulation/reads.js";
import type { SpawnKind } from "../../simulation/spawns.js";
import type { Work } from "../../simulation/work.js";
import type { Detail } from "../../visuals/quality.js";
import { createDyeLayer } from "../puffs.js";
import { SpriteList } from "../sprite-list.js";
import { createModuleAsync, writeFloats, type Workshop } from "../workshop.js";
import { CARGO, CLIMATE, LOADED, PARCEL, THERMAL, VENTS_BYTES } from "./layouts.js";
import { writeDose, writeThermal } from "./tables.js";

const SOURCES = { adopt, expose, touch, steep, exchange, apply, dress };

/** A liquid at rest changes colour slowly, so its mesh is built again only once in this many frames. */
const REPAINT_FRAMES = 30;
/** The least and the most of each word of a saved cargo. */
const CARGO_RANGES = [...Array<number[]>(4).fill([-1, 10]), [-274, 1e4], [-1e3, 1e6], [-1e-3, 1], [0, 5]];

/** Heat, dye and what is dissolved, and grains that burn or dissolve. docs/heat.md has the models. */
class Scalars implements Module {
  private readonly climate = new Table(CLIMATE, 1);
  private readonly thermals = new Table(THERMAL, MAX_MATERIALS);
  private readonly doses: Table;
  private readonly puffs: SpriteList;
  private materialCount = 0;

  constructor(
    private readonly context: WorldContext,
    private readonly workshop: Workshop<keyof typeof SOURCES>,
  ) {
    const { buffers } = workshop;
    const { simulation } = context;
    const { capacity } = simulation.settings;
    this.doses = new Table(CARGO, simulation.spawns.table.rows);
    this.puffs = new SpriteList(buffers, "dye", capacity);
    buffers.create("climate", CLIMATE.bytes, Usage.uniform);
    buffers.create("thermals", MAX_MATERIALS * THERMAL.bytes, Usage.uniform);
    buffers.create("vents", VENTS_BYTES, Usage.uniform);
    buffers.create("doses", this.doses.data.byteLength);
    buffers.create("parcels", capacity * PARCEL.bytes);
    this.reset();
    // The liquid's mesh and the sensors read these.
    simulation.buffers.grow("tints", 8 * capacity);
    simulation.buffers.grow("cargoes", capacity * CARGO.bytes);
    this.catchUp();
  }

  describe(): void {
    const { spawns, materials, rest, frameNumber } = this.context.simulation;
    spawns.onAdd = this.addDose;
    // Heat may yet dry, burn or soften something.
    if (materials.hasGranular || materials.list.some(({ stiffening }) => stiffening > 0)) rest.disturb(frameNumber);
  }

  encode(recorder: Recorder, work: Work): void {
    const { simulation } = this.context;
    const { programs, buffers } = this.workshop;
    const count = work.particles;
    const pass = recorder.stage("scalars");
    this.upload();
    buffers.upload("doses", this.doses, work.spawns);
    programs.adopt.run(pass, "adopt", count, true);
    if (work.seconds > 0) {
      programs.expose.run(pass, "expose", count);
      if (simulation.boundaries.hasHeaters) programs.touch.run(pass, "touch", count);
      if (simulation.materials.isMixture) programs.steep.run(pass, "steep", count, work.hasThinWalls);
      programs.exchange.run(pass, "exchange", count, work.hasThinWalls);
    }
    this.show(recorder);
    if (work.isDormant && simulation.frameNumber % REPAINT_FRAMES === 0) simulation.revision++;
  }

  dress(recorder: Recorder): void {
    const { work } = this.context.simulation;
    if (work.hasGranular) this.workshop.programs.dress.run(recorder.stage("scalars"), "dress", work.particles);
  }

  planLayers(plans: LayerPlans, stage: Stage, detail: Detail): void {
    if (!stage.simulation.materials.hasLiquid) return;
    this.climate.set("puffStride", detail.grainStride);
    plans.set("dye", () => createDyeLayer(stage, this.puffs));
  }

  async readAsync(): Promise<Partial<ParticleData>> {
    const cargoes = await this.readCargoesAsync();
    const column = (name: string, component = 0): Float32Array =>
      Float32Array.from({ length: cargoes.rows }, (_, i) => cargoes.row(i).get(name, component));
    return {
      temperatures: column("temperature"),
      dye: column("dye", 3),
      concentrations: column("concentration"),
      remaining: column("remaining"),
    };
  }

  async saveAsync(): Promise<Float32Array> {
    return new Float32Array((await this.readCargoesAsync()).data);
  }

  fits(section: Float32Array, particles: number): boolean {
    const isSound = (value: number, i: number): boolean =>
      value >= CARGO_RANGES[i % CARGO.stride][0] && value <= CARGO_RANGES[i % CARGO.stride][1];
    return section.length === particles * CARGO.stride && section.every(isSound);
  }

  load(section: Float32Array): void {
    const { buffers } = this.workshop;
    writeFloats(buffers, "cargoes", section);
    buffers.device.queue.writeBuffer(
      buffers.get("owners"),
      0,
      new Uint32Array(section.length / CARGO.stride).fill(LOADED),
    );
  }

  reset(): void {
    this.workshop.buffers.create("owners", 4 * this.context.simulation.settings.capacity);
    this.puffs.clear();
  }

  dispose(): void {
    this.workshop.buffers.dispose();
  }

  private readonly addDose = (row: number, kind: SpawnKind): void =>
    writeDose(this.doses.row(row), kind, this.context.simulation.materials.list[kind.material]);

  /** Takes on the particles that the world already has, which may be drawn or read before its next frame. */
  private catchUp(): void {
    const { recorder, work } = this.context.simulation;
    this.upload();
    this.workshop.programs.adopt.run(recorder.begin().stage("scalars"), "adopt", work.particles);
    this.show(recorder);
    recorder.submit();
  }

  private show(recorder: Recorder): void {
    this.puffs.clear();
    this.workshop.programs.apply.run(recorder.stage("scalars"), "apply", this.context.simulation.work.particles);
    this.dress(recorder);
  }

  private upload(): void {
    const { simulation, modules } = this.context;
    const { materials, environment, spawns, space, work } = simulation;
    const { buffers } = this.workshop;
    if (this.materialCount < materials.list.length) {
      materials.list.forEach((material, i) => writeThermal(this.thermals.row(i), material));
      buffers.upload("thermals", this.thermals, (this.materialCount = materials.list.length));
    }
    const vents = modules.running.gas?.vents;
    if (vents) buffers.upload("vents", vents.table, vents.list.length);
    this.climate
      .set("metres", space.metres)
      .set("airTemperature", environment.airTemperature ?? 0)
      .set("airShare", Number(environment.airTemperature !== null))
      .set("ventCount", vents?.list.length ?? 0)
      .set("firstId", spawns.total - work.spawns);
    buffers.upload("climate", this.climate);
  }

  /** In order of id. */
  private async readCargoesAsync(): Promise<Table> {
    const { simulation } = this.context;
    const [{ particles, rows }, bySlot] = await Promise.all([
      snapshotAsync(simulation),
      readTableAsync(simulation.buffers, "cargoes", CARGO, simulation.settings.capacity),
    ]);
    const cargoes = new Table(CARGO, rows.length);
    const [from, to] = [bySlot, cargoes].map(({ data }) => new Float32Array(data));
    rows.forEach((row, i) => {
      const start = CARGO.stride * (particles.row(row).get("slot") - 1);
      to.set(from.subarray(start, start + CARGO.stride), CARGO.stride * i);
    });
    return cargoes;
  }
}

export function createAsync(context: WorldContext): Promise<Scalars> {
  return createModuleAsync(context, SOURCES, Scalars);
}
