import churn from "../../shaders/visuals/whitewater/churn.wgsl";
import move from "../../shaders/visuals/whitewater/move.wgsl";
import steer from "../../shaders/visuals/whitewater/steer.wgsl";
import { Usage } from "../gpu/flags.js";
import { layoutOf } from "../gpu/layout.js";
import type { Recorder } from "../gpu/recorder.js";
import { Table } from "../gpu/table.js";
import { DRAW, SPRITE } from "../simulation/layouts.js";
import type { Work } from "../simulation/work.js";
import type { Simulation } from "../simulation/simulation.js";
import { Visual, type Output } from "./visual.js";

const SOURCES = { churn, steer, move };
const FLECK = layoutOf(churn, "Fleck");
/** The pool follows a counter, at a fleck's alignment. */
const POOL_START = 16;
const MIN_FLECKS = 8192;
const MAX_FLECKS = 2 ** 20;

/** Spray, foam and bubbles. They have a history, so they are moved in every frame, drawn or not. */
export class Whitewater extends Visual<keyof typeof SOURCES> {
  readonly output: Output = { buffers: this.buffers, records: "fleckSprites", layout: SPRITE, draws: "fleckDraw" };
  private readonly count: number;
  private readonly noDraw = new Table(DRAW, 1).set("elements", 4);

  constructor(simulation: Simulation, flecksPerParticle: number) {
    super(simulation, SOURCES);
    this.count = Math.min(flecksPerParticle * Math.max(simulation.settings.capacity, MIN_FLECKS), MAX_FLECKS);
    this.reset();
    this.buffers.create("fleckSprites", this.count * SPRITE.bytes, Usage.vertex);
  }

  encode(recorder: Recorder, work: Work): void {
    const { programs } = this;
    if (!programs) return;
    this.buffers.upload("fleckDraw", this.noDraw);
    const pass = recorder.stage("whitewater");
    programs.churn.run(pass, "churnLiquid", work.particles);
    programs.steer.run(pass, "steerFlecks", this.count);
    programs.move.run(pass, "moveFlecks", this.count);
  }

  override reset(): void {
    this.buffers.create("flecks", POOL_START + this.count * FLECK.bytes);
    this.buffers.create("fleckDraw", DRAW.bytes, Usage.indirect);
  }
}
