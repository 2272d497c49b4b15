import churn from "../../shaders/visuals/whitewater/emit.wgsl";
import move from "../../shaders/visuals/whitewater/move.wgsl";
import steer from "../../shaders/visuals/whitewater/advect.wgsl";
import { Usage } from "../gpu/flags.js";
import { layoutOf } from "../gpu/layout.js";
import type { Recorder } from "../gpu/recorder.js";
import { Table } from "../gpu/table.js";
import { DRAW, SPRITE } from "../simulation/layouts.js";
import type { Frame } from "../simulation/time/frame.js";
import type { Simulation } from "../simulation/simulation.js";
import { Visual, type Output } from "./visual.js";

const SOURCES = { churn, steer, move };
const DIFFUSE_PARTICLE = layoutOf(churn, "DiffuseParticle");
/** The pool follows a counter, at a fleck's alignment. */
const POOL_START = 16;
const MIN_DIFFUSE = 8192;
const MAX_DIFFUSE = 2 ** 20;

/** Spray, foam and bubbles. They have a history, so they are moved in every frame, drawn or not. */
export class Whitewater extends Visual<keyof typeof SOURCES> {
  readonly output: Output = { buffers: this.buffers, records: "diffuseSprites", layout: SPRITE, draws: "diffuseDraw" };
  private readonly count: number;
  private readonly noDraw = new Table(DRAW, 1).set("elements", 4);

  constructor(simulation: Simulation, diffusePerParticle: number) {
    super(simulation, SOURCES);
    this.count = Math.min(diffusePerParticle * Math.max(simulation.settings.capacity, MIN_DIFFUSE), MAX_DIFFUSE);
    this.reset();
    this.buffers.create("diffuseSprites", this.count * SPRITE.bytes, Usage.vertex);
  }

  encode(recorder: Recorder, work: Frame): void {
    const { programs } = this;
    if (!programs) return;
    this.buffers.upload("diffuseDraw", this.noDraw);
    const pass = recorder.stage("whitewater");
    programs.churn.run(pass, "emitDiffuse", work.particles);
    programs.steer.run(pass, "advectDiffuse", this.count);
    programs.move.run(pass, "moveDiffuse", this.count);
  }

  override reset(): void {
    this.buffers.create("diffuseParticles", POOL_START + this.count * DIFFUSE_PARTICLE.bytes);
    this.buffers.create("diffuseDraw", DRAW.bytes, Usage.indirect);
  }
}
