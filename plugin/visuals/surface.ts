import droplets from "../../shaders/visuals/surface/droplets.wgsl";
import field from "../../shaders/visuals/surface/field.wgsl";
import nets from "../../shaders/visuals/surface/nets.wgsl";
import plan from "../../shaders/visuals/surface/plan.wgsl";
import shade from "../../shaders/visuals/surface/shade.wgsl";
import { Usage } from "../gpu/flags.js";
import { constantOf, layoutOf } from "../gpu/layout.js";
import { ReadbackRing } from "../gpu/readback.js";
import type { Program } from "../gpu/program.js";
import type { Recorder } from "../gpu/recorder.js";
import { Table } from "../gpu/table.js";
import { DRAW } from "../simulation/layouts.js";
import type { Simulation } from "../simulation/simulation.js";
import { OnDemandVisual, type Output } from "./visual.js";

const SOURCES = { droplets, field, nets, plan, shade };
const [SIZES, COUNTS, DROPLET, VERTEX, BLOCK, SLOT, NODE] = [
  "Sizes",
  "Counts",
  "Droplet",
  "Vertex",
  "Block",
  "Slot",
  "Node",
].map((name) => layoutOf(field, name));
const BLOCK_NODES = constantOf(field, "BLOCK_NODES");

/** Each block has a workgroup, and so have each 64 vertices, in one row. */
const MAX_BLOCKS = 65_535;
const MAX_VERTICES = 2 ** 21;
/** A closed mesh has about one quad for each vertex. */
const INDICES_PER_VERTEX = 6 * 1.25;
/** Needs are known some frames late, so room is made before it runs out. */
const FULL = 0.7;
const GROWTH = 2.2;

/** Builds the liquid's mesh. Its memory follows the area of the surface. */
export class Surface extends OnDemandVisual<keyof typeof SOURCES> {
  readonly output: Output = {
    buffers: this.buffers,
    records: "vertices",
    layout: VERTEX,
    indices: "indices",
    draws: "surfaceDraw",
  };
  private readonly sizes = new Table(SIZES, 1);
  private readonly counts = new Table(COUNTS, 1);
  private readonly needs: ReadbackRing;

  constructor(simulation: Simulation, cell: number) {
    super(simulation, SOURCES);
    const { buffers } = this;
    this.sizes.set("cell", cell);
    this.needs = new ReadbackRing(buffers.device, 4, COUNTS.bytes);
    buffers.create("surfaceSizes", SIZES.bytes, Usage.uniform);
    buffers.create("surfaceCounts", COUNTS.bytes);
    buffers.create("surfaceGroups", 16, Usage.indirect);
    buffers.create("surfaceDraw", 2 * DRAW.bytes, Usage.indirect);
    buffers.create("droplets", simulation.settings.capacity * DROPLET.bytes);
    this.makeRoom(256, 4096);
  }

  override update(): void {
    this.needs.receive(this.noteNeeds);
    super.update();
  }

  override dispose(): void {
    this.needs.dispose();
    super.dispose();
  }

  protected build(recorder: Recorder, programs: Record<keyof typeof SOURCES, Program>): void {
    const { buffers, simulation, needs } = this;
    const { particles } = simulation.work;
    needs.receive(this.noteNeeds);
    this.expect(simulation.statistics.countBound - simulation.statistics.granularCount);
    const pass = recorder.clear(buffers.get("surfaceCounts")).clear(buffers.get("slots")).stage("surface");
    programs.droplets.run(pass, "measureDroplets", particles);
    programs.droplets.run(pass, "shapeDroplets", particles);
    programs.field.run(pass, "claimBlocks", particles);
    programs.plan.run(pass, "planBlocks", 1);
    programs.field.runIndirect(pass, "openBlocks", "surfaceGroups");
    programs.field.run(pass, "splatDroplets", particles);
    programs.nets.runIndirect(pass, "placeVertices", "surfaceGroups");
    programs.nets.runIndirect(pass, "joinVertices", "surfaceGroups");
    programs.plan.run(pass, "planVertices", 1);
    programs.shade.runIndirect(pass, "shadeVertices", "surfaceGroups");
    if (!needs.isFull) recorder.read(needs, [buffers.get("surfaceCounts")]);
  }

  private readonly noteNeeds = (data: ArrayBuffer | undefined): void => {
    if (!data) return;
    const counts = this.counts.load(data);
    this.makeRoom(counts.get("blocks"), Math.max(counts.get("vertices"), counts.get("indices") / INDICES_PER_VERTEX));
  };

  /** Makes room for a pool of this many particles that is a tenth as deep as it is wide. */
  private expect(particles: number): void {
    const cells = (11 * Math.max(particles, 0) ** (2 / 3)) / this.sizes.get("cell") ** 2;
    this.makeRoom(cells / 6, cells);
  }

  private makeRoom(blocks: number, vertices: number): void {
    const { buffers, sizes } = this;
    const maxBlocks = this.enlarge("maxBlocks", blocks, MAX_BLOCKS);
    if (maxBlocks) {
      buffers.create("slots", 4 * maxBlocks * SLOT.bytes);
      buffers.create("blocks", maxBlocks * BLOCK.bytes);
      buffers.create("links", maxBlocks * 8 * 4);
      buffers.create("nodes", maxBlocks * BLOCK_NODES * NODE.bytes);
    }
    const maxVertices = this.enlarge("maxVertices", vertices, MAX_VERTICES);
    if (maxVertices) {
      sizes.set("maxIndices", 6 * Math.ceil((INDICES_PER_VERTEX * maxVertices) / 6));
      buffers.create("vertices", maxVertices * VERTEX.bytes, Usage.vertex);
      buffers.create("indices", 4 * sizes.get("maxIndices"), Usage.index);
    }
    if (!maxBlocks && !maxVertices) return;
    buffers.upload("surfaceSizes", sizes);
    this.invalidate();
  }

  /** Returns the new size, or 0 if the old one will do. */
  private enlarge(size: string, needed: number, most: number): number {
    const old = this.sizes.get(size);
    if (needed <= FULL * old || old === most) return 0;
    return this.sizes.set(size, Math.min(Math.ceil(GROWTH * needed), most)).get(size);
  }
}
