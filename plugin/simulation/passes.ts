import type { Buffers } from "../gpu/buffers.js";
import type { Program } from "../gpu/program.js";
import type { Recorder } from "../gpu/recorder.js";
import { Scan } from "../gpu/scan.js";
import { GRAIN_WORK, PARTICLES_PER_THREAD, CHUNK_SIZE } from "./layouts.js";
import type { Materials } from "./particles/materials.js";
import { Mixture } from "../modules/mixture/mixture.js";
import { bindPrograms, createProgramsAsync, type Programs } from "./programs.js";
import type { Frame } from "./time/frame.js";

const [MOVE_GROUPS, SHOW_GROUPS] = ["moveGroups", "showGroups"].map((name) => 4 * GRAIN_WORK.fields.get(name)!.offset);
const STALE_LIST = { activeList: "staleList", activeListSize: "staleListSize" };

/** Optional passes, with buffers of their own, which run when a frame's substeps are done. */
export interface Effect {
  encode(recorder: Recorder, work: Frame): void;
  /** Called when the world is emptied. */
  reset(): void;
}

/** An effect that acts on the material. These run before the others, which then see what they did. */
export interface Actor extends Effect {
  /** Before the first round of a frame that has substeps. */
  begin?(recorder: Recorder): void;
  /** Between the two passes of each substep, where forces are applied. */
  push?(recorder: Recorder): void;
  /** When the grains' sprites have been written between frames. */
  updateSprites?(recorder: Recorder): void;
}

/** The order of the compute passes. */
export class Passes {
  /** The same programs, on the roster of those whose contacts are out of date. */
  private readonly stale: Pick<Programs, "enlist" | "contacts">;
  private mixture?: Mixture;

  private constructor(
    private readonly buffers: Buffers,
    private readonly programs: Programs,
    readonly scan: Scan,
  ) {
    this.stale = { enlist: programs.enlist.with(STALE_LIST), contacts: programs.contacts.with(STALE_LIST) };
  }

  static async CreateAsync(buffers: Buffers, maxBuckets: number): Promise<Passes> {
    const [programs, scan] = await Promise.all([createProgramsAsync(buffers), Scan.CreateAsync(buffers, maxBuckets)]);
    return new Passes(buffers, programs, scan);
  }

  /** A whole frame. */
  encode(recorder: Recorder, work: Frame, actors: readonly Actor[], effects: Iterable<Effect>): void {
    this.programs.bodies.run(recorder.stage("solver"), "placeBodies", work.bodies);
    // Spawns are screened against a fresh grid, so that a frame depends on the particles alone and not on past sorts.
    if (work.spawns > 0) this.sort(recorder.stage("sort"), work);
    if (work.substepsPerRebuild > 0) for (const actor of actors) actor.begin?.(recorder);
    for (let rebuild = 0; rebuild < work.rebuilds; rebuild++) this.rebuild(recorder, work, actors);
    if (work.isDormant) this.moveBodies(recorder.stage("solver"), work);
    else if (work.hasGranular) this.moveGrains(recorder.stage("grains"), work);
    for (const actor of actors) actor.encode(recorder, work);
    for (const effect of effects) effect.encode(recorder, work);
    this.report(recorder.stage("report"), work);
  }

  /** Draws up the roster of those that are awake, and lists their neighbours and contacts. */
  search(recorder: Recorder, work: Frame): void {
    const { enlist, list, contacts, separate } = this.programs;
    let pass = recorder.stage("contacts");
    buildActiveList(pass, enlist, "listAwake", work);
    contacts.runIndirect(pass, "findContacts", "activeListSize", work.hasMeshes);
    pass = recorder.stage("neighbours");
    if (this.mixture) this.mixture.search(pass, work);
    else list.runIndirect(pass, "listNeighbours", "activeListSize", work.hasFields);
    if (work.hasThinWalls) separate.runIndirect(pass, "separateNeighbours", "activeListSize");
  }

  moveGrains(pass: GPUComputePassEncoder, work: Frame): void {
    const { pick, plan, fit, flow, show } = this.programs;
    pick.runIndirect(pass, "pickAwake", "activeListSize");
    pick.run(pass, "pickSleeping", work.particles);
    plan.run(pass, "planGrains", 1);
    fit.runIndirect(pass, "fitCarriers", "grainWork");
    flow.runIndirect(pass, "moveGrains", "grainWork", work.hasGrains, MOVE_GROUPS);
    show.runIndirect(pass, "showGrains", "grainWork", false, SHOW_GROUPS);
  }

  /** For what has buffers of its own. */
  programFor(name: "sense" | "rays" | "exportGrains", buffers: Buffers): Program {
    return this.programs[name].on(buffers);
  }

  /** Gets ready for these materials, whose buffers must exist. */
  bind({ hasGranular, isMixture }: Materials): void {
    if (isMixture) this.mixture ??= new Mixture(this.buffers);
    bindPrograms(this.programs, hasGranular);
    for (const program of [this.scan.program, this.stale.enlist, this.stale.contacts]) program.bind();
  }

  private rebuild(recorder: Recorder, work: Frame, actors: readonly Actor[]): void {
    const pass = recorder.stage("sort");
    this.spawn(pass, work);
    this.sort(pass, work);
    this.sleep(pass, work);
    this.drain(pass, work);
    this.search(recorder, work);
    this.mixture?.wet(recorder.stage("neighbours"));
    for (let substep = 0; substep < work.substepsPerRebuild; substep++) {
      if (substep > 0 && substep % work.substepsPerRefresh === 0)
        this.refreshContacts(recorder.stage("contacts"), work);
      // The search has measured the pores for the first.
      if (substep > 0) this.mixture?.measure(recorder.stage("solver"));
      this.substep(recorder, work, actors);
    }
  }

  private substep(recorder: Recorder, work: Frame, actors: readonly Actor[]): void {
    const { weather, stress, move } = this.programs;
    let pass = recorder.stage("solver");
    if (this.mixture) this.mixture.stress(pass);
    else stress.runIndirect(pass, work.stressPass, "activeListSize");
    if (work.hasFields) weather.runIndirect(pass, "applyFields", "activeListSize");
    for (const actor of actors) {
      actor.push?.(recorder);
      if (actor.push) pass = recorder.stage("solver");
    }
    if (this.mixture) this.mixture.move(pass, work);
    else move.runIndirect(pass, "moveParticles", "activeListSize", work.hasActiveBodies);
    this.moveBodies(pass, work);
  }

  private moveBodies(pass: GPUComputePassEncoder, work: Frame): void {
    if (work.hasActiveBodies) this.programs.bodies.run(pass, "moveBodies", work.bodies);
  }

  private refreshContacts(pass: GPUComputePassEncoder, work: Frame): void {
    this.drain(pass, work);
    buildActiveList(pass, this.stale.enlist, "listStale", work);
    this.stale.contacts.runIndirect(pass, "findContacts", "activeListSize", work.hasMeshes);
  }

  private spawn(pass: GPUComputePassEncoder, work: Frame): void {
    this.programs.screen.run(pass, "screenSpawns", work.spawns);
    this.programs.birth.run(pass, "appendSpawns", work.spawns);
  }

  private drain(pass: GPUComputePassEncoder, work: Frame): void {
    if (work.hasDrains) this.programs.drain.run(pass, "drainParticles", work.particles);
  }

  private sort(pass: GPUComputePassEncoder, work: Frame): void {
    const { count, reorder, sorted } = this.programs;
    count.run(pass, "countCells", work.particles);
    this.scan.run(pass);
    count.run(pass, "fillCells", work.particles);
    reorder.run(pass, "stashSorted", work.particles);
    reorder.run(pass, "restoreSorted", work.particles);
    sorted.run(pass, "closeSort", 1);
  }

  private sleep(pass: GPUComputePassEncoder, work: Frame): void {
    this.programs.sleep.run(pass, "wake", work.particles, work.hasGranular);
    if (work.hasGranular) this.programs.sleep.run(pass, "putToSleep", work.particles);
  }

  private report(pass: GPUComputePassEncoder, work: Frame): void {
    const { report } = this.programs;
    if (!work.isDormant) report.run(pass, "summarize", Math.ceil(work.particles / PARTICLES_PER_THREAD));
    if (work.hasActiveBodies) report.run(pass, "reportBodies", work.bodies);
  }
}

function buildActiveList(pass: GPUComputePassEncoder, enlist: Program, entry: string, work: Frame): void {
  enlist.run(pass, "clearActiveList", 1);
  enlist.run(pass, entry, Math.ceil(work.particles / CHUNK_SIZE));
}
