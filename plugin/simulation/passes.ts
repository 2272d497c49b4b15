import type { Buffers } from "../gpu/buffers.js";
import type { Program } from "../gpu/program.js";
import type { Recorder } from "../gpu/recorder.js";
import { Scan } from "../gpu/scan.js";
import { GRAIN_WORK, PARTICLES_PER_THREAD, SQUAD } from "./layouts.js";
import type { Materials } from "./materials.js";
import { Mixture } from "./mixture.js";
import { bindPrograms, createProgramsAsync, type Programs } from "./programs.js";
import type { Work } from "./work.js";

const [MOVE_GROUPS, SHOW_GROUPS] = ["moveGroups", "showGroups"].map((name) => 4 * GRAIN_WORK.fields.get(name)!.offset);
const STALE_ROSTER = { roster: "staleRoster", rosterSize: "staleRosterSize" };

/** Optional passes, with buffers of their own, which run when a frame's substeps are done. */
export interface Effect {
  encode(recorder: Recorder, work: Work): void;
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
  dress?(recorder: Recorder): void;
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
    this.stale = { enlist: programs.enlist.with(STALE_ROSTER), contacts: programs.contacts.with(STALE_ROSTER) };
  }

  static async CreateAsync(buffers: Buffers, maxBuckets: number): Promise<Passes> {
    const [programs, scan] = await Promise.all([createProgramsAsync(buffers), Scan.CreateAsync(buffers, maxBuckets)]);
    return new Passes(buffers, programs, scan);
  }

  /** A whole frame. */
  encode(recorder: Recorder, work: Work, actors: readonly Actor[], effects: Iterable<Effect>): void {
    this.programs.bodies.run(recorder.stage("solver"), "placeBodies", work.bodies);
    // Spawns are screened against a fresh grid, so that a frame depends on the particles alone and not on past sorts.
    if (work.spawns > 0) this.sort(recorder.stage("sort"), work);
    if (work.substepsPerRound > 0) for (const actor of actors) actor.begin?.(recorder);
    for (let round = 0; round < work.rounds; round++) this.round(recorder, work, actors);
    if (work.isDormant) this.moveBodies(recorder.stage("solver"), work);
    else if (work.hasGranular) this.moveGrains(recorder.stage("grains"), work);
    for (const actor of actors) actor.encode(recorder, work);
    for (const effect of effects) effect.encode(recorder, work);
    this.report(recorder.stage("report"), work);
  }

  /** Draws up the roster of those that are awake, and lists their neighbours and contacts. */
  search(recorder: Recorder, work: Work): void {
    const { enlist, list, contacts, separate } = this.programs;
    let pass = recorder.stage("contacts");
    drawUpRoster(pass, enlist, "enlistAwake", work);
    contacts.runIndirect(pass, "findContacts", "rosterSize", work.hasMeshes);
    pass = recorder.stage("neighbours");
    if (this.mixture) this.mixture.search(pass, work);
    else list.runIndirect(pass, "listNeighbours", "rosterSize", work.hasFields);
    if (work.hasThinWalls) separate.runIndirect(pass, "separateNeighbours", "rosterSize");
  }

  moveGrains(pass: GPUComputePassEncoder, work: Work): void {
    const { pick, plan, fit, flow, show } = this.programs;
    pick.runIndirect(pass, "pickLively", "rosterSize");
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

  private round(recorder: Recorder, work: Work, actors: readonly Actor[]): void {
    const pass = recorder.stage("sort");
    this.spawn(pass, work);
    this.sort(pass, work);
    this.sleep(pass, work);
    this.drain(pass, work);
    this.search(recorder, work);
    this.mixture?.wet(recorder.stage("neighbours"));
    for (let substep = 0; substep < work.substepsPerRound; substep++) {
      if (substep > 0 && substep % work.substepsPerLeg === 0) this.beginLeg(recorder.stage("contacts"), work);
      // The search has measured the pores for the first.
      if (substep > 0) this.mixture?.measure(recorder.stage("solver"));
      this.substep(recorder, work, actors);
    }
  }

  private substep(recorder: Recorder, work: Work, actors: readonly Actor[]): void {
    const { weather, stress, move } = this.programs;
    let pass = recorder.stage("solver");
    if (this.mixture) this.mixture.stress(pass);
    else stress.runIndirect(pass, work.stressPass, "rosterSize");
    if (work.hasFields) weather.runIndirect(pass, "applyFields", "rosterSize");
    for (const actor of actors) {
      actor.push?.(recorder);
      if (actor.push) pass = recorder.stage("solver");
    }
    if (this.mixture) this.mixture.move(pass, work);
    else move.runIndirect(pass, "moveParticles", "rosterSize", work.hasActiveBodies);
    this.moveBodies(pass, work);
  }

  private moveBodies(pass: GPUComputePassEncoder, work: Work): void {
    if (work.hasActiveBodies) this.programs.bodies.run(pass, "moveBodies", work.bodies);
  }

  private beginLeg(pass: GPUComputePassEncoder, work: Work): void {
    this.drain(pass, work);
    drawUpRoster(pass, this.stale.enlist, "enlistStale", work);
    this.stale.contacts.runIndirect(pass, "findContacts", "rosterSize", work.hasMeshes);
  }

  private spawn(pass: GPUComputePassEncoder, work: Work): void {
    this.programs.screen.run(pass, "screenSpawns", work.spawns);
    this.programs.birth.run(pass, "appendSpawns", work.spawns);
  }

  private drain(pass: GPUComputePassEncoder, work: Work): void {
    if (work.hasDrains) this.programs.drain.run(pass, "drainParticles", work.particles);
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

  private sleep(pass: GPUComputePassEncoder, work: Work): void {
    this.programs.sleep.run(pass, "rouse", work.particles, work.hasGranular);
    if (work.hasGranular) this.programs.sleep.run(pass, "lull", work.particles);
  }

  private report(pass: GPUComputePassEncoder, work: Work): void {
    const { report } = this.programs;
    if (!work.isDormant) report.run(pass, "summarize", Math.ceil(work.particles / PARTICLES_PER_THREAD));
    if (work.hasActiveBodies) report.run(pass, "reportBodies", work.bodies);
  }
}

function drawUpRoster(pass: GPUComputePassEncoder, enlist: Program, entry: string, work: Work): void {
  enlist.run(pass, "clearRoster", 1);
  enlist.run(pass, entry, Math.ceil(work.particles / SQUAD));
}
