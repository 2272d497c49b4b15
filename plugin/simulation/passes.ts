import carriersSource from "../../shaders/simulation/grains/carriers.wgsl";
import exportSource from "../../shaders/simulation/grains/export.wgsl";
import flowSource from "../../shaders/simulation/grains/flow.wgsl";
import contactsSource from "../../shaders/simulation/neighbours/contacts.wgsl";
import countSource from "../../shaders/simulation/neighbours/count.wgsl";
import listSource from "../../shaders/simulation/neighbours/list.wgsl";
import reorderSource from "../../shaders/simulation/neighbours/reorder.wgsl";
import separateSource from "../../shaders/simulation/neighbours/separate.wgsl";
import tallySource from "../../shaders/simulation/neighbours/tally.wgsl";
import raysSource from "../../shaders/simulation/probes/rays.wgsl";
import senseSource from "../../shaders/simulation/probes/sense.wgsl";
import reportSource from "../../shaders/simulation/report.wgsl";
import advectSource from "../../shaders/simulation/solver/advect.wgsl";
import bodiesSource from "../../shaders/simulation/solver/bodies.wgsl";
import stressSource from "../../shaders/simulation/solver/stress.wgsl";
import velocitySource from "../../shaders/simulation/solver/velocity.wgsl";
import birthSource from "../../shaders/simulation/spawning/birth.wgsl";
import screenSource from "../../shaders/simulation/spawning/screen.wgsl";
import type { Buffers } from "../gpu/buffers.js";
import { Program, variantOf } from "../gpu/program.js";
import type { Recorder } from "../gpu/recorder.js";
import { Scan } from "../gpu/scan.js";
import { PARTICLES_PER_THREAD } from "./layouts.js";
import type { Schedule } from "./pace.js";

/** More substeps buy more stiffness than more iterations do. An even number cannot overshoot. */
const ITERATIONS = 2;

const SOURCES = {
  screen: screenSource,
  birth: birthSource,
  count: countSource,
  reorder: reorderSource,
  tally: tallySource,
  list: listSource,
  contacts: contactsSource,
  separate: separateSource,
  stress: stressSource,
  velocity: velocitySource,
  advect: advectSource,
  bodies: bodiesSource,
  report: reportSource,
  carriers: carriersSource,
  flow: flowSource,
  export: exportSource,
  sense: senseSource,
  rays: raysSource,
};

type Programs = Record<keyof typeof SOURCES, Program>;

/** How much there is to do in a frame. */
export interface Work extends Schedule {
  /** At least the number of particles. */
  particles: number;
  spawns: number;
  bodies: number;
  hasMovingBodies: boolean;
  hasDynamicBodies: boolean;
  hasMeasuredBodies: boolean;
  hasGrains: boolean;
  hasMeshes: boolean;
  hasThinWalls: boolean;
  /** Whether the scene will be drawn as this frame leaves it. */
  isDrawn: boolean;
}

/** An optional module with passes and buffers of its own, which run when a frame's substeps are done. */
export interface Effect {
  encode(recorder: Recorder, work: Work): void;
  /** Called when the world is emptied. */
  reset(): void;
}

/** The order of the compute passes. */
export class Passes {
  private constructor(
    private readonly programs: Programs,
    readonly scan: Scan,
  ) {}

  static async CreateAsync(buffers: Buffers, maxBuckets: number): Promise<Passes> {
    const [programs, scan] = await Promise.all([
      Program.CreateAllAsync(buffers, SOURCES),
      Scan.CreateAsync(buffers, maxBuckets),
    ]);
    return new Passes(programs, scan);
  }

  /** A whole frame. */
  encode(recorder: Recorder, work: Work, effects: Iterable<Effect>): void {
    this.begin(recorder.stage("sort"), work);
    for (let round = 0; round < work.rounds; round++) {
      this.spawn(recorder.stage("sort"), work);
      this.sort(recorder.stage("sort"), work);
      this.programs.list.run(recorder.stage("neighbours"), "listNeighbours", work.particles);
      this.findContacts(recorder.stage("contacts"), work);
      const pass = recorder.stage("solver");
      for (let substep = 0; substep < work.substepsPerRound; substep++) this.substep(pass, work);
    }
    if (work.hasGrains) this.moveGrains(recorder.stage("grains"), work);
    for (const effect of effects) effect.encode(recorder, work);
    this.report(recorder.stage("report"), work);
  }

  moveGrains(pass: GPUComputePassEncoder, work: Work): void {
    const { carriers, flow } = this.programs;
    carriers.run(pass, "pickCarriers", work.particles);
    carriers.run(pass, "planGrains", 1);
    flow.runIndirect(pass, "moveGrains", "grainWork");
  }

  /** For what has buffers of its own. */
  programFor(name: "sense" | "rays", buffers: Buffers): Program {
    return this.programs[name].on(buffers);
  }

  exportGrains(pass: GPUComputePassEncoder, particles: number): void {
    this.programs.export.run(pass, "exportGrains", particles);
  }

  /** Makes the bind groups that frames will need, so that no frame has to. */
  bind(hasGrains: boolean): void {
    const { carriers, flow, export: _export, sense: _sense, rays: _rays, ...always } = this.programs;
    for (const program of [this.scan.program, ...Object.values(always), ...(hasGrains ? [carriers, flow] : [])])
      program.bind();
  }

  private begin(pass: GPUComputePassEncoder, work: Work): void {
    this.programs.bodies.run(pass, "placeBodies", work.bodies);
    // Spawns are screened against a fresh grid, so that a frame depends on the particles alone and not on past sorts.
    if (work.spawns > 0) this.sort(pass, work);
  }

  private findContacts(pass: GPUComputePassEncoder, work: Work): void {
    this.programs.contacts.run(pass, "findContacts", work.particles, variantOf(work.hasMeshes));
    if (work.hasThinWalls) this.programs.separate.run(pass, "separateNeighbours", work.particles);
  }

  private substep(pass: GPUComputePassEncoder, work: Work): void {
    const { stress, velocity, bodies, advect } = this.programs;
    for (let iteration = 1; iteration <= ITERATIONS; iteration++) {
      const isLast = iteration === ITERATIONS;
      const hasLoads = isLast ? work.hasMeasuredBodies : work.hasDynamicBodies;
      stress.run(pass, iteration === 1 ? "beginStress" : "refineStress", work.particles);
      velocity.run(pass, isLast ? "settleVelocity" : "tryVelocity", work.particles, variantOf(hasLoads));
      if (hasLoads) bodies.run(pass, isLast ? "settleBodies" : "tryBodies", work.bodies);
    }
    advect.run(pass, "moveParticles", work.particles);
    if (work.hasMovingBodies) bodies.run(pass, "moveBodies", work.bodies);
  }

  private spawn(pass: GPUComputePassEncoder, work: Work): void {
    this.programs.screen.run(pass, "screenSpawns", work.spawns);
    this.programs.birth.run(pass, "appendSpawns", work.spawns);
  }

  private sort(pass: GPUComputePassEncoder, work: Work): void {
    const { count, reorder, tally } = this.programs;
    count.run(pass, "countCells", work.particles);
    this.scan.run(pass);
    count.run(pass, "fillCells", work.particles);
    reorder.run(pass, "stashSorted", work.particles);
    reorder.run(pass, "restoreSorted", work.particles);
    tally.run(pass, "closeSort", 1);
  }

  private report(pass: GPUComputePassEncoder, work: Work): void {
    this.programs.report.run(pass, "summarize", Math.ceil(work.particles / PARTICLES_PER_THREAD));
    if (work.hasMeasuredBodies) this.programs.report.run(pass, "reportBodies", work.bodies);
  }
}
