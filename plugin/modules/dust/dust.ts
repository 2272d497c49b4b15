import draw from "../../../shaders/modules/dust/draw.wgsl";
import drift from "../../../shaders/modules/dust/move.wgsl";
import saltate from "../../../shaders/modules/dust/saltation.wgsl";
import emit from "../../../shaders/modules/dust/emit.wgsl";
import { Usage } from "../../gpu/flags.js";
import { constantOf, layoutOf } from "../../gpu/layout.js";
import type { Recorder } from "../../gpu/recorder.js";
import { Table } from "../../gpu/table.js";
import type { LayerPlans } from "../../render/renderer.js";
import type { Stage } from "../../render/meshes/stage.js";
import type { WorldContext } from "../../scene/components/context.js";
import { dustOf, type DustData } from "../../scene/components/dust.js";
import type { Module } from "../modules.js";
import { readTableAsync } from "../../simulation/queries/reads.js";
import { lengthOf } from "../../math/space.js";
import type { Frame } from "../../simulation/time/frame.js";
import type { Detail } from "../../visuals/quality.js";
import { AIR_VISCOSITY } from "../air.js";
import { createDustLayer } from "../puffs.js";
import { SpriteList } from "../../simulation/extensions/sprite-list.js";
import {
  createModuleAsync,
  joinFloats,
  TICK_PERIOD,
  writeFloats,
  type Workshop,
} from "../../simulation/extensions/resources.js";

const SOURCES = { emit, saltate, drift, draw };
const MOTE = layoutOf(draw, "Mote");
const DUST_SETTINGS = layoutOf(draw, "DustSettings");
const MAX_MOTES = constantOf(draw, "MAX_MOTES");
const MOTE_LIFE = constantOf(draw, "MOTE_LIFE");

/** In m/s. No grains move in a gentler wind. */
const LEAST_WIND = 2;
/** A section is the tick, and then each mote's place in the pool followed by the mote. */
const SAVED_MOTE = 1 + MOTE.stride;

/** Dust in the air, and sand that the wind drives. docs/air.md has the models. */
class DustModule implements Module {
  private readonly table = new Table(DUST_SETTINGS, 1).set("stride", 1);
  private readonly sprites: SpriteList;
  private tick = 0;
  private isRaised = false;
  private isWindy = false;
  /** The most seconds for which any mote may yet last. */
  private lifeLeft = 0;

  constructor(
    private readonly context: WorldContext,
    private readonly workshop: Workshop<keyof typeof SOURCES>,
  ) {
    this.sprites = new SpriteList(workshop.buffers, "dust", MAX_MOTES);
    workshop.buffers.create("dustSettings", DUST_SETTINGS.bytes, Usage.uniform);
    this.reset();
  }

  get lingers(): boolean {
    return this.lifeLeft > 0;
  }

  describe(): void {
    const { materials, environment, fields, space, sleep, frameNumber } = this.context.simulation;
    const { enabled, options } = dustOf(this.context)!;
    this.table
      .set("metres", space.metres)
      .set("intensity", options.intensity)
      .set("response", ((space.unitMass / space.metres ** 3) * options.moteSize ** 2) / (18 * AIR_VISCOSITY))
      .set("turbulence", options.turbulence / space.spacing)
      .set("eddyTime", options.eddyTime);
    this.isRaised = enabled && materials.hasGranular;
    this.isWindy =
      this.isRaised && (fields.count > 0 || lengthOf(environment.airVelocity) > LEAST_WIND * space.unitsPerMeter);
    if (this.isWindy) sleep.keepAwake(frameNumber);
  }

  encode(recorder: Recorder, work: Frame): void {
    const { programs, buffers } = this.workshop;
    const pass = recorder.stage("dust");
    buffers.upload("dustSettings", this.table.set("tick", this.tick));
    if (work.seconds > 0) {
      this.tick = (this.tick + 1) % TICK_PERIOD;
      this.lifeLeft = work.particles > 0 ? MOTE_LIFE : this.lifeLeft - work.seconds;
      if (this.isRaised && !work.isDormant) programs.emit.run(pass, "emit", MAX_MOTES);
      if (this.isWindy) programs.saltate.run(pass, "saltate", work.particles);
      programs.drift.run(pass, "drift", MAX_MOTES);
    }
    this.sprites.clear();
    programs.draw.run(pass, "drawMotes", MAX_MOTES);
  }

  planLayers(plans: LayerPlans, stage: Stage, { grainStride }: Detail): void {
    this.table.set("stride", grainStride);
    plans.set(`dust ${grainStride}`, () => createDustLayer(stage, this.sprites, grainStride));
  }

  async readAsync(): Promise<DustData> {
    const { space } = this.context.simulation;
    const [motes, rows] = await this.readMotesAsync();
    const vectors = (read: (axis: number) => number): Float32Array =>
      Float32Array.from({ length: 3 * rows.length }, (_, i) => (motes.row(rows[Math.floor(i / 3)]), read(i % 3)));
    return {
      count: rows.length,
      positions: vectors((axis) => space.toWorld(motes.get("position", axis), axis)),
      velocities: vectors((axis) => space.spacing * motes.get("velocity", axis)),
    };
  }

  async saveAsync(): Promise<Float32Array> {
    const { tick } = this;
    const [motes, rows] = await this.readMotesAsync();
    return joinFloats(
      [tick],
      ...rows.map((row) => [row, ...new Float32Array(motes.data, row * MOTE.bytes, MOTE.stride)]),
    );
  }

  fits(section: Float32Array): boolean {
    const isPlace = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < MAX_MOTES;
    return section.length % SAVED_MOTE === 1 && section.every((value, i) => i % SAVED_MOTE !== 1 || isPlace(value));
  }

  load(section: Float32Array): void {
    const motes = new Float32Array(MAX_MOTES * MOTE.stride);
    for (let at = 1; at < section.length; at += SAVED_MOTE)
      motes.set(section.subarray(at + 1, at + SAVED_MOTE), section[at] * MOTE.stride);
    writeFloats(this.workshop.buffers, "motes", motes);
    this.tick = section[0];
    this.lifeLeft = MOTE_LIFE;
  }

  reset(): void {
    this.tick = this.lifeLeft = 0;
    this.sprites.clear();
    this.workshop.buffers.create("motes", MAX_MOTES * MOTE.bytes);
  }

  dispose(): void {
    this.workshop.buffers.dispose();
  }

  /** The pool, and the rows of those that are in the air. */
  private async readMotesAsync(): Promise<[Table, number[]]> {
    const motes = await readTableAsync(this.workshop.buffers, "motes", MOTE, MAX_MOTES);
    return [motes, [...Array(MAX_MOTES).keys()].filter((row) => motes.row(row).get("life") > 0)];
  }
}

export function createAsync(context: WorldContext): Promise<DustModule> {
  return createModuleAsync(context, SOURCES, DustModule);
}
