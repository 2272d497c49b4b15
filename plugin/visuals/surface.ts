import { DRAW } from "#shaders/simulation/include/draw.wgsl";
import { BLOCK, BLOCK_NODES, NODE, SLOT } from "#shaders/visuals/surface/blocks.wgsl";
import droplets from "#shaders/visuals/surface/droplets.wgsl";
import field from "#shaders/visuals/surface/field.wgsl";
import nets from "#shaders/visuals/surface/nets.wgsl";
import plan from "#shaders/visuals/surface/plan.wgsl";
import shade from "#shaders/visuals/surface/shade.wgsl";
import { COUNTS, DROPLET, SIZES, VERTEX } from "#shaders/visuals/surface/surface.wgsl";
import { Usage } from "../gpu/flags.js";
import { ReadbackRing } from "../gpu/readback.js";
import type { Recorder } from "../gpu/recorder.js";
import { Table } from "../gpu/table.js";
import type { Host } from "../simulation/extensions/extension.js";
import type { Output } from "../simulation/extensions/output.js";
import { OnDemandVisual } from "./visual.js";

const SHADERS = { droplets, field, nets, plan, shade };

/** Each block gets a workgroup, as does each group of 64 vertices, and a dispatch is one row of workgroups. */
const MAX_BLOCKS = 65_535;
const MAX_VERTICES = 2 ** 21;
/** A closed mesh has about one quad for each vertex. */
const INDICES_PER_VERTEX = 6 * 1.25;
/** The sizes needed are reported some frames late, so buffers grow once they are this full. */
const FULL = 0.7;
const GROWTH = 2.2;

/** Builds the liquid's mesh. Its memory follows the area of the surface. */
export class Surface extends OnDemandVisual<typeof SHADERS> {
  readonly output: Output<typeof VERTEX> = {
    buffers: this.buffers,
    records: "vertices",
    layout: VERTEX,
    indices: "indices",
    draws: "surfaceDraw",
  };
  private readonly sizes = new Table(SIZES, 1);
  private readonly counts = new Table(COUNTS, 1);
  private readonly needs: ReadbackRing;

  constructor(host: Host, cell: number) {
    super(host, SHADERS);
    const { buffers } = this;
    this.sizes.set("cell", cell);
    this.needs = new ReadbackRing(buffers.device, 4, COUNTS.bytes);
    buffers.create("surfaceSizes", SIZES.bytes, Usage.uniform);
    buffers.create("surfaceCounts", COUNTS.bytes);
    buffers.create("surfaceGroups", 16, Usage.indirect);
    buffers.create("surfaceDraw", 2 * DRAW.bytes, Usage.indirect);
    buffers.create("droplets", host.settings.capacity * DROPLET.bytes);
    // A placeholder, until the scalars module shares a `tints` buffer that has a row for each particle.
    buffers.createFallback("tints", 8);
    this.makeRoom(256, 4096);
  }

  override beforeDrawing(): void {
    this.needs.receive(this.noteNeeds);
    super.beforeDrawing();
  }

  override dispose(): void {
    this.needs.dispose();
    super.dispose();
  }

  protected build(recorder: Recorder): void {
    const { buffers, host, needs } = this;
    const { particles } = host.frame;
    needs.receive(this.noteNeeds);
    this.expect(host.statistics.countBound - host.statistics.granularCount);
    const pass = recorder.clear(buffers.get("surfaceCounts")).clear(buffers.get("slots")).stage("surface");
    this.programs.droplets.run(pass, "measureDroplets", particles);
    this.programs.droplets.run(pass, "shapeDroplets", particles);
    this.programs.field.run(pass, "claimBlocks", particles);
    this.programs.plan.run(pass, "planBlocks", 1);
    this.programs.field.runIndirect(pass, "openBlocks", "surfaceGroups");
    this.programs.field.run(pass, "splatDroplets", particles);
    this.programs.nets.runIndirect(pass, "placeVertices", "surfaceGroups");
    this.programs.nets.runIndirect(pass, "joinVertices", "surfaceGroups");
    this.programs.plan.run(pass, "planVertices", 1);
    this.programs.shade.runIndirect(pass, "shadeVertices", "surfaceGroups");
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
  private enlarge(size: "maxBlocks" | "maxVertices", needed: number, most: number): number {
    const old = this.sizes.get(size);
    if (needed <= FULL * old || old === most) return 0;
    return this.sizes.set(size, Math.min(Math.ceil(GROWTH * needed), most)).get(size);
  }
}
