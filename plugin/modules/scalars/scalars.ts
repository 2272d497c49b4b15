import initialise from "../../../shaders/modules/scalars/initialise.wgsl";
import apply from "../../../shaders/modules/scalars/apply.wgsl";
import updateSprites from "../../../shaders/modules/scalars/sprites.wgsl";
import exchange from "../../../shaders/modules/scalars/exchange.wgsl";
import exchangeWithAir from "../../../shaders/modules/scalars/air.wgsl";
import transferBetweenPhases from "../../../shaders/modules/scalars/interphase.wgsl";
import exchangeWithWalls from "../../../shaders/modules/scalars/walls.wgsl";
import { Usage } from "../../gpu/flags.js";
import type { Recorder } from "../../gpu/recorder.js";
import { Table } from "../../gpu/table.js";
import type { LayerPlans } from "../../render/renderer.js";
import type { Stage } from "../../render/meshes/stage.js";
import type { WorldContext } from "../../scene/components/context.js";
import type { Module } from "../modules.js";
import { MAX_MATERIALS } from "../../simulation/layouts.js";
import { readTableAsync, snapshotAsync, type ParticleData } from "../../simulation/queries/reads.js";
import type { SpawnKind } from "../../simulation/particles/spawns.js";
import type { Frame } from "../../simulation/time/frame.js";
import type { Detail } from "../../visuals/quality.js";
import { createDyeLayer } from "../puffs.js";
import { SpriteList } from "../../simulation/extensions/sprite-list.js";
import { createModuleAsync, writeFloats, type Workshop } from "../../simulation/extensions/resources.js";
import { SCALARS, SCALAR_SETTINGS, LOADED, PARCEL, THERMAL, VENTS_BYTES } from "./layouts.js";
import { writeInitialScalars, writeThermal } from "./tables.js";

const SOURCES = {
  initialise,
  exchangeWithAir,
  exchangeWithWalls,
  transferBetweenPhases,
  exchange,
  apply,
  updateSprites,
};

/** A liquid at rest changes colour slowly, so its mesh is built again only once in this many frames. */
const REPAINT_FRAMES = 30;
/** The least and the most of each word of a saved cargo. */
const SCALAR_RANGES = [...Array<number[]>(4).fill([-1, 10]), [-274, 1e4], [-1e3, 1e6], [-1e-3, 1], [0, 5]];

/** Heat, dye and what is dissolved, and grains that burn or dissolve. docs/heat.md has the models. */
class ScalarsModule implements Module {
  private readonly scalarSettings = new Table(SCALAR_SETTINGS, 1);
  private readonly thermals = new Table(THERMAL, MAX_MATERIALS);
  private readonly initialScalars: Table;
  private readonly puffs: SpriteList;
  private materialCount = 0;

  constructor(
    private readonly context: WorldContext,
    private readonly workshop: Workshop<keyof typeof SOURCES>,
  ) {
    const { buffers } = workshop;
    const { simulation } = context;
    const { capacity } = simulation.settings;
    this.initialScalars = new Table(SCALARS, simulation.spawns.table.rows);
    this.puffs = new SpriteList(buffers, "dye", capacity);
    buffers.create("scalarSettings", SCALAR_SETTINGS.bytes, Usage.uniform);
    buffers.create("thermals", MAX_MATERIALS * THERMAL.bytes, Usage.uniform);
    buffers.create("vents", VENTS_BYTES, Usage.uniform);
    buffers.create("initialScalars", this.initialScalars.data.byteLength);
    buffers.create("parcels", capacity * PARCEL.bytes);
    this.reset();
    // The liquid's mesh and the sensors read these.
    simulation.buffers.grow("tints", 8 * capacity);
    simulation.buffers.grow("scalars", capacity * SCALARS.bytes);
    this.catchUp();
  }

  describe(): void {
    const { spawns, materials, sleep, frameNumber } = this.context.simulation;
    spawns.onAdd = this.addInitialScalars;
    // Heat may yet dry, burn or soften something.
    if (materials.hasGranular || materials.list.some(({ stiffening }) => stiffening > 0)) sleep.keepAwake(frameNumber);
  }

  encode(recorder: Recorder, work: Frame): void {
    const { simulation } = this.context;
    const { programs, buffers } = this.workshop;
    const count = work.particles;
    const pass = recorder.stage("scalars");
    this.upload();
    buffers.upload("initialScalars", this.initialScalars, work.spawns);
    programs.initialise.run(pass, "initialise", count, true);
    if (work.seconds > 0) {
      programs.exchangeWithAir.run(pass, "exchangeWithAir", count);
      if (simulation.boundaries.hasHeaters) programs.exchangeWithWalls.run(pass, "exchangeWithWalls", count);
      if (simulation.materials.isMixture)
        programs.transferBetweenPhases.run(pass, "transferBetweenPhases", count, work.hasThinWalls);
      programs.exchange.run(pass, "exchange", count, work.hasThinWalls);
    }
    this.show(recorder);
    if (work.isDormant && simulation.frameNumber % REPAINT_FRAMES === 0) simulation.revision++;
  }

  updateSprites(recorder: Recorder): void {
    const { work } = this.context.simulation;
    if (work.hasGranular)
      this.workshop.programs.updateSprites.run(recorder.stage("scalars"), "updateSprites", work.particles);
  }

  planLayers(plans: LayerPlans, stage: Stage, detail: Detail): void {
    if (!stage.simulation.materials.hasLiquid) return;
    this.scalarSettings.set("puffStride", detail.grainStride);
    plans.set("dye", () => createDyeLayer(stage, this.puffs));
  }

  async readAsync(): Promise<Partial<ParticleData>> {
    const scalars = await this.readScalarsAsync();
    const column = (name: string, component = 0): Float32Array =>
      Float32Array.from({ length: scalars.rows }, (_, i) => scalars.row(i).get(name, component));
    return {
      temperatures: column("temperature"),
      dye: column("dye", 3),
      concentrations: column("concentration"),
      remaining: column("remaining"),
    };
  }

  async saveAsync(): Promise<Float32Array> {
    return new Float32Array((await this.readScalarsAsync()).data);
  }

  fits(section: Float32Array, particles: number): boolean {
    const isSound = (value: number, i: number): boolean =>
      value >= SCALAR_RANGES[i % SCALARS.stride][0] && value <= SCALAR_RANGES[i % SCALARS.stride][1];
    return section.length === particles * SCALARS.stride && section.every(isSound);
  }

  load(section: Float32Array): void {
    const { buffers } = this.workshop;
    writeFloats(buffers, "scalars", section);
    buffers.device.queue.writeBuffer(
      buffers.get("owners"),
      0,
      new Uint32Array(section.length / SCALARS.stride).fill(LOADED),
    );
  }

  reset(): void {
    this.workshop.buffers.create("owners", 4 * this.context.simulation.settings.capacity);
    this.puffs.clear();
  }

  dispose(): void {
    this.workshop.buffers.dispose();
  }

  private readonly addInitialScalars = (row: number, kind: SpawnKind): void =>
    writeInitialScalars(this.initialScalars.row(row), kind, this.context.simulation.materials.list[kind.material]);

  /** Takes on the particles that the world already has, which may be drawn or read before its next frame. */
  private catchUp(): void {
    const { recorder, work } = this.context.simulation;
    this.upload();
    this.workshop.programs.initialise.run(recorder.begin().stage("scalars"), "initialise", work.particles);
    this.show(recorder);
    recorder.submit();
  }

  private show(recorder: Recorder): void {
    this.puffs.clear();
    this.workshop.programs.apply.run(recorder.stage("scalars"), "apply", this.context.simulation.work.particles);
    this.updateSprites(recorder);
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
    this.scalarSettings
      .set("metres", space.metres)
      .set("airTemperature", environment.airTemperature ?? 0)
      .set("airShare", Number(environment.airTemperature !== null))
      .set("ventCount", vents?.list.length ?? 0)
      .set("firstId", spawns.total - work.spawns);
    buffers.upload("scalarSettings", this.scalarSettings);
  }

  /** In order of id. */
  private async readScalarsAsync(): Promise<Table> {
    const { simulation } = this.context;
    const [{ particles, rows }, bySlot] = await Promise.all([
      snapshotAsync(simulation),
      readTableAsync(simulation.buffers, "scalars", SCALARS, simulation.settings.capacity),
    ]);
    const scalars = new Table(SCALARS, rows.length);
    const [from, to] = [bySlot, scalars].map(({ data }) => new Float32Array(data));
    rows.forEach((row, i) => {
      const start = SCALARS.stride * (particles.row(row).get("slot") - 1);
      to.set(from.subarray(start, start + SCALARS.stride), SCALARS.stride * i);
    });
    return scalars;
  }
}

export function createAsync(context: WorldContext): Promise<ScalarsModule> {
  return createModuleAsync(context, SOURCES, ScalarsModule);
}
