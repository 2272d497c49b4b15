import list from "#shaders/simulation/neighbours/list.wgsl";
import move from "#shaders/simulation/solver/move.wgsl";
import stress from "#shaders/simulation/solver/stress.wgsl";
import { programsOf, type Programs } from "../gpu/program.js";
import type { Host, Solver } from "./extensions/extension.js";

/** The solver of a world whose materials are all liquid, or all granular. */
export class SinglePhaseSolver implements Solver {
  static readonly shaders = { list, stress, move };
  readonly programs: Programs<typeof SinglePhaseSolver.shaders>;

  constructor(private readonly host: Host) {
    this.programs = programsOf(host.buffers, SinglePhaseSolver.shaders);
  }

  listNeighbours(pass: GPUComputePassEncoder): void {
    this.programs.list.runActive(pass, "listNeighbours", this.host.frame.hasFields);
  }

  /** Each entry point computes only the sums that its materials need. */
  updateStress(pass: GPUComputePassEncoder): void {
    const { isMixed, hasShear } = this.host.materials;
    this.programs.stress.runActive(pass, isMixed ? "stressMixed" : hasShear ? "stressShearing" : "stressThin");
  }

  move(pass: GPUComputePassEncoder): void {
    this.programs.move.runActive(pass, "moveParticles", this.host.frame.hasActiveBodies);
  }
}
