import fields from "../../shaders/visuals/debug/fields.wgsl";
import particles from "../../shaders/visuals/debug/particles.wgsl";
import { Usage } from "../gpu/flags.js";
import { constantOf, layoutOf } from "../gpu/layout.js";
import type { Program } from "../gpu/program.js";
import type { Recorder } from "../gpu/recorder.js";
import { Table } from "../gpu/table.js";
import { Bounds } from "../math/bounds.js";
import { DRAW, SPRITE } from "../simulation/layouts.js";
import type { Frame } from "../simulation/time/frame.js";
import type { Simulation } from "../simulation/simulation.js";
import { OnDemandVisual, type Output } from "./visual.js";

/** What is drawn to show the simulation's workings. */
export type DebugView = "none" | "speed" | "pressure" | "density" | "colliders";

const LEGEND = layoutOf(particles, "Legend");
/** The dots that all the colliders' fields share. */
const FIELD_DOTS = 2 ** 17;

/** Writes the dots of one debug view. */
export class Markers extends OnDemandVisual<"marks"> {
  readonly output: Output = { buffers: this.buffers, records: "markers", layout: SPRITE, draws: "markerDraw" };
  readonly showsFields: boolean;
  private readonly legend = new Table(LEGEND, 1);
  private readonly noDraw = new Table(DRAW, 1).set("elements", 4);
  private readonly extent = new Bounds();

  constructor(simulation: Simulation, view: Exclude<DebugView, "none">) {
    super(simulation, { marks: view === "colliders" ? fields : particles });
    this.showsFields = view === "colliders";
    if (!this.showsFields) this.legend.set("quantity", constantOf(particles, view.toUpperCase()));
    const { buffers } = this;
    buffers.create("legend", LEGEND.bytes, Usage.uniform);
    buffers.create("markerDraw", DRAW.bytes, Usage.indirect);
    buffers.create(
      "markers",
      (this.showsFields ? FIELD_DOTS : simulation.settings.capacity) * SPRITE.bytes,
      Usage.vertex,
    );
  }

  /** Colliders may move while the material is at rest. */
  override encode(recorder: Recorder, work: Frame): void {
    if (this.showsFields) this.invalidate();
    super.encode(recorder, work);
  }

  protected build(recorder: Recorder, programs: Record<"marks", Program>): void {
    const { buffers, simulation, legend } = this;
    const { min, max } = simulation.statistics.addExtentTo(this.extent.clear());
    simulation.space.setPoint(legend, "low", min);
    simulation.space.setPoint(legend, "high", max);
    buffers.upload("legend", legend);
    buffers.upload("markerDraw", this.noDraw);
    const pass = recorder.stage("debug");
    if (this.showsFields) programs.marks.run(pass, "markFields", FIELD_DOTS);
    else programs.marks.run(pass, "markParticles", simulation.work.particles);
  }
}
