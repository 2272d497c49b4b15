import list from "../../shaders/simulation/mixture/list.wgsl";
import measure from "../../shaders/simulation/mixture/measure.wgsl";
import move from "../../shaders/simulation/mixture/move.wgsl";
import push from "../../shaders/simulation/mixture/push.wgsl";
import separate from "../../shaders/simulation/mixture/separate.wgsl";
import stress from "../../shaders/simulation/mixture/stress.wgsl";
import type { Buffers } from "../gpu/buffers.js";
import { Program } from "../gpu/program.js";
import type { Work } from "./work.js";

type Name = "listKin" | "stress" | "push" | "listPartners" | "separate" | "measure" | "move";

/** The passes of a world that has both liquid and granular material. No other world compiles them. */
export class Mixture {
  private readonly programs: Record<Name, Program>;

  constructor(buffers: Buffers) {
    const onKin = (source: string): Program => Program.Create(buffers, source);
    const onPartners = (source: string): Program => onKin(source).with({ neighbours: "partners" });
    this.programs = {
      listKin: onKin(list),
      stress: onKin(stress),
      push: onKin(push),
      listPartners: onPartners(list),
      separate: onPartners(separate),
      measure: onPartners(measure),
      move: onPartners(move),
    };
    for (const program of Object.values(this.programs)) program.bind();
  }

  /** A liquid's neighbours come last, since how far they reach depends on the rest. Contacts must be known. */
  search(pass: GPUComputePassEncoder, work: Work): void {
    const { listPartners, separate, listKin } = this.programs;
    listPartners.run(pass, "listPartners", work.particles);
    if (work.hasThinWalls) separate.runIndirect(pass, "separatePartners", "rosterSize");
    listKin.runIndirect(pass, "listGrains", "rosterSize", work.hasFields);
    this.measure(pass);
    listKin.runIndirect(pass, "listLiquid", "rosterSize", work.hasFields);
  }

  wet(pass: GPUComputePassEncoder): void {
    this.programs.measure.runIndirect(pass, "wetGrains", "rosterSize");
  }

  measure(pass: GPUComputePassEncoder): void {
    this.programs.measure.runIndirect(pass, "measurePores", "rosterSize");
  }

  stress(pass: GPUComputePassEncoder): void {
    this.programs.stress.runIndirect(pass, "stressPhases", "rosterSize");
  }

  move(pass: GPUComputePassEncoder, work: Work): void {
    const { push, move } = this.programs;
    push.runIndirect(pass, "pushPhases", "rosterSize");
    move.run(pass, "movePhases", work.particles, work.hasActiveBodies);
  }
}
