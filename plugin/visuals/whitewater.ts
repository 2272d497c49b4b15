import churn from "../../shaders/visuals/whitewater/churn.wgsl";
import move from "../../shaders/visuals/whitewater/move.wgsl";
import steer from "../../shaders/visuals/whitewater/steer.wgsl";
import { Usage } from "../gpu/flags.js";
import { layoutOf } from "../gpu/layout.js";
import { Table } from "../gpu/table.js";
import { DRAW, SPRITE } from "../simulation/layouts.js";
import type { Effect, Work } from "../simulation/passes.js";
import type { Simulation } from "../simulation/simulation.js";
import { Visual, type Output } from "./visual.js";

const SOURCES = { churn, steer, move };
const FLECK = layoutOf(churn, "Fleck");
/** The pool follows a counter, at a fleck's alignment. */
const POOL_START = 16;
const MIN_FLECKS = 8192;
const MAX_FLECKS = 2 ** 20;

/** Spray, foam and bubbles. They have a history, so they are moved in every frame, drawn or not. */
export class Whitewater extends Visual<keyof typeof SOURCES> implements Effect {
  readonly name = "whitewater";
  readonly output: Output = { buffers: this.buffers, records: "fleckSprites", layout: SPRITE, draws: "fleckDraw" };
  private readonly count: number;
  private readonly noDraw = new Table(DRAW, 1).set("elements", 4);

  constructor(simulation: Simulation, flecksPerParticle: number) {
    super(simulation, SOURCES);
    this.count = Math.min(flecksPerParticle * Math.max(simulation.settings.capacity, MIN_FLECKS), MAX_FLECKS);
    this.reset();
    this.buffers.create("fleckSprites", this.count * SPRITE.bytes, Usage.vertex);
    simulation.effects.add(this);
  }

  encode(pass: GPUComputePassEncoder, work: Work): void {
    const { programs } = this;
    if (!programs) return;
    this.buffers.upload("fleckDraw", this.noDraw);
    programs.churn.run(pass, "churnLiquid", work.particles);
    programs.steer.run(pass, "steerFlecks", this.count);
    programs.move.run(pass, "moveFlecks", this.count);
  }

  reset(): void {
    this.buffers.create("flecks", POOL_START + this.count * FLECK.bytes);
    this.buffers.create("fleckDraw", DRAW.bytes, Usage.indirect);
  }

  override dispose(): void {
    this.simulation.effects.delete(this);
    super.dispose();
  }
}
