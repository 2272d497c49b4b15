import list from "../../../shaders/modules/mixture/list.wgsl";
import measure from "../../../shaders/modules/mixture/measure.wgsl";
import move from "../../../shaders/modules/mixture/move.wgsl";
import push from "../../../shaders/modules/mixture/stress-force.wgsl";
import separate from "../../../shaders/modules/mixture/separate.wgsl";
import stress from "../../../shaders/modules/mixture/stress.wgsl";
import type { Buffers } from "../../gpu/buffers.js";
import { Program } from "../../gpu/program.js";
import type { Frame } from "../../simulation/time/frame.js";

type Name = "listSamePhase" | "stress" | "push" | "listPartners" | "separate" | "measure" | "move";

/** The passes of a world that has both liquid and granular material. No other world compiles them. */
export class Mixture {
  private readonly programs: Record<Name, Program>;

  constructor(buffers: Buffers) {
    const onNeighbours = (source: string): Program => Program.Create(buffers, source);
    const onPartners = (source: string): Program => onNeighbours(source).with({ neighbours: "partners" });
    this.programs = {
      listSamePhase: onNeighbours(list),
      stress: onNeighbours(stress),
      push: onNeighbours(push),
      listPartners: onPartners(list),
      separate: onPartners(separate),
      measure: onPartners(measure),
      move: onPartners(move),
    };
    for (const program of Object.values(this.programs)) program.bind();
  }

  /** A liquid's neighbours come last, since how far they reach depends on the rest. Contacts must be known. */
  search(pass: GPUComputePassEncoder, work: Frame): void {
    const { listPartners, separate, listSamePhase } = this.programs;
    listPartners.run(pass, "listPartners", work.particles);
    if (work.hasThinWalls) separate.runIndirect(pass, "separatePartners", "activeListSize");
    listSamePhase.runIndirect(pass, "listGrains", "activeListSize", work.hasFields);
    this.measure(pass);
    listSamePhase.runIndirect(pass, "listLiquid", "activeListSize", work.hasFields);
  }

  wet(pass: GPUComputePassEncoder): void {
    this.programs.measure.runIndirect(pass, "wetGrains", "activeListSize");
  }

  measure(pass: GPUComputePassEncoder): void {
    this.programs.measure.runIndirect(pass, "measurePores", "activeListSize");
  }

  stress(pass: GPUComputePassEncoder): void {
    this.programs.stress.runIndirect(pass, "stressPhases", "activeListSize");
  }

  move(pass: GPUComputePassEncoder, work: Frame): void {
    const { push, move } = this.programs;
    push.runIndirect(pass, "pushPhases", "activeListSize");
    move.run(pass, "movePhases", work.particles, work.hasActiveBodies);
  }
}
