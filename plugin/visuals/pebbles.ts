import pebbles from "../../shaders/visuals/pebbles.wgsl";
import { maxBufferBytes } from "../gpu/buffers.js";
import { Usage } from "../gpu/flags.js";
import { layoutOf } from "../gpu/layout.js";
import type { Program } from "../gpu/program.js";
import type { Recorder } from "../gpu/recorder.js";
import { Table } from "../gpu/table.js";
import { DRAW } from "../simulation/layouts.js";
import type { Simulation } from "../simulation/simulation.js";
import { OnDemandVisual, type Output } from "./visual.js";

const KIND = layoutOf(pebbles, "PebbleKind");
const PEBBLE = layoutOf(pebbles, "Pebble");

const MAX_PER_PARTICLE = 8;
/** In seconds. Pebbles that have not been placed for longer were at rest, or unseen. */
const LONGEST_TURN = 0.1;
/** The width, in spacings, of a pebble that stands for a whole particle and leaves no great gaps. */
const FULL_WIDTH = 1.45;

/** Places copies of a mesh for the visible particles of one granular material. */
export class Pebbles extends OnDemandVisual<"pebbles"> {
  readonly output: Output = { buffers: this.buffers, records: "pebbles", layout: PEBBLE, draws: "pebbleDraw" };
  /** Of the largest, in metres. */
  readonly width: number;
  private readonly kind = new Table(KIND, 1);
  private readonly noDraw: Table;
  private shownTime: number;

  constructor(simulation: Simulation, material: number, indexCount: number) {
    super(simulation, { pebbles });
    const { buffers } = this;
    const { spacing, capacity } = simulation.settings;
    const most = Math.min(MAX_PER_PARTICLE, Math.floor(maxBufferBytes(buffers.device) / (capacity * PEBBLE.bytes)));
    const perParticle = Math.min(
      Math.max(Math.round((simulation.space.metres / simulation.materials.list[material].grainSize) ** 3), 1),
      most,
    );
    this.width = (FULL_WIDTH * spacing) / Math.cbrt(perParticle);
    this.kind
      .set("material", material)
      .set("perParticle", perParticle)
      .set("radius", this.width / 2 / spacing);
    this.noDraw = new Table(DRAW, 1).set("elements", indexCount);
    this.shownTime = simulation.time;
    buffers.create("pebbleKind", KIND.bytes, Usage.uniform);
    buffers.create("pebbleDraw", DRAW.bytes, Usage.indirect);
    buffers.create("pebbles", capacity * perParticle * PEBBLE.bytes, Usage.vertex);
  }

  protected build(recorder: Recorder, programs: Record<"pebbles", Program>): void {
    const { buffers, simulation } = this;
    buffers.upload("pebbleKind", this.kind.set("seconds", Math.min(simulation.time - this.shownTime, LONGEST_TURN)));
    buffers.upload("pebbleDraw", this.noDraw);
    this.shownTime = simulation.time;
    programs.pebbles.run(recorder.stage("pebbles"), "placePebbles", simulation.work.particles);
  }
}
