import bodies from "#shaders/simulation/bodies/proxies.wgsl";
import contacts from "#shaders/simulation/collision/contacts.wgsl";
import { GRAIN_WORK } from "#shaders/simulation/grains/carrier.wgsl";
import fit from "#shaders/simulation/grains/fit.wgsl";
import flow from "#shaders/simulation/grains/flow.wgsl";
import pick from "#shaders/simulation/grains/pick.wgsl";
import plan from "#shaders/simulation/grains/plan.wgsl";
import show from "#shaders/simulation/grains/show.wgsl";
import { CHUNK_SIZE } from "#shaders/simulation/include/particle.wgsl";
import activeList from "#shaders/simulation/neighbours/active-list-build.wgsl";
import separate from "#shaders/simulation/neighbours/separate.wgsl";
import sortClose from "#shaders/simulation/neighbours/sort-close.wgsl";
import sortCount from "#shaders/simulation/neighbours/sort-count.wgsl";
import sortReorder from "#shaders/simulation/neighbours/sort-reorder.wgsl";
import report, { PARTICLES_PER_THREAD } from "#shaders/simulation/report.wgsl";
import sleep from "#shaders/simulation/sleep.wgsl";
import films from "#shaders/simulation/solver/liquid/films.wgsl";
import birth from "#shaders/simulation/spawning/birth.wgsl";
import drain from "#shaders/simulation/spawning/drain.wgsl";
import screen from "#shaders/simulation/spawning/screen.wgsl";
import { Program, programsOf, type Programs } from "../gpu/program.js";
import type { Recorder } from "../gpu/recorder.js";
import { Scan } from "../gpu/scan.js";
import type { Shader } from "../gpu/shader.js";
import type { Host, Solver } from "./extensions/extension.js";
import { bucketsFor, EXTRA_BUCKETS } from "./particles/storage.js";
import { SinglePhaseSolver } from "./single-phase.js";
import type { Frame } from "./time/frame.js";

const SHADERS = {
  screen,
  birth,
  drain,
  sortCount,
  sortClose,
  sleep,
  activeList,
  contacts,
  separate,
  films,
  bodies,
  report,
};
/** Their buffers exist only in a world with granular material. */
const GRAIN_SHADERS = { pick, plan, fit, flow, show };

const MOVE_GROUPS = 4 * GRAIN_WORK.fields.moveGroups.offset;
const SHOW_GROUPS = 4 * GRAIN_WORK.fields.showGroups.offset;
/** Binds a second list in place of the active list: the particles whose contacts are out of date. */
const STALE_LIST = { activeList: "staleList", activeListSize: "staleListSize" };

/** The GPU's side of a frame: the order of the compute passes. */
export class Passes {
  static readonly shaders: readonly Shader[] = [
    ...Object.values({ ...SHADERS, ...GRAIN_SHADERS, ...SinglePhaseSolver.shaders }),
    sortReorder,
    Scan.shader,
  ];

  private readonly frame: Readonly<Frame>;
  private readonly programs: Programs<typeof SHADERS>;
  private readonly grains: Programs<typeof GRAIN_SHADERS>;
  private readonly stale: Programs<{ list: typeof activeList; contacts: typeof contacts }>;
  private readonly reorder: Program<typeof sortReorder>;
  private readonly singlePhase: SinglePhaseSolver;
  private readonly scan: Scan;

  constructor(private readonly host: Host) {
    const { buffers, settings } = host;
    this.frame = host.frame;
    this.programs = programsOf(buffers, SHADERS);
    this.grains = programsOf(buffers, GRAIN_SHADERS);
    this.stale = {
      list: new Program(buffers, activeList, STALE_LIST),
      contacts: new Program(buffers, contacts, STALE_LIST),
    };
    // The neighbour lists are about to be rewritten, so the sort borrows their memory.
    this.reorder = new Program(buffers, sortReorder, { stash: "neighbours" });
    this.singlePhase = new SinglePhaseSolver(host);
    this.scan = new Scan(buffers, bucketsFor(settings.capacity) + EXTRA_BUCKETS);
  }

  /** Encodes a whole frame. */
  encode(recorder: Recorder): void {
    const { frame } = this;
    const extensions = this.host.extensions.list;
    this.scan.resize(frame.buckets + EXTRA_BUCKETS);
    this.programs.bodies.run(recorder.stage("solver"), "placeBodies", Math.min(frame.bodies, 1));
    // Spawns are screened against a fresh grid, so that a frame depends on the particles alone and not on past sorts.
    if (frame.spawns > 0) this.sort(recorder.stage("sort"));
    if (frame.substepsPerRebuild > 0) for (const extension of extensions) extension.beginFrame?.(recorder);

    for (let rebuild = 0; rebuild < frame.rebuilds; rebuild++) {
      this.rebuild(recorder);
      for (let substep = 0; substep < frame.substepsPerRebuild; substep++) {
        if (substep > 0 && substep % frame.substepsPerRefresh === 0) this.refreshContacts(recorder.stage("contacts"));
        this.solver.updateStress(recorder.stage("solver"), substep);
        for (const extension of extensions) extension.applyForces?.(recorder);
        this.solver.move(recorder.stage("solver"));
        this.moveBodies(recorder.stage("solver"));
      }
    }

    if (frame.isDormant) this.moveBodies(recorder.stage("solver"));
    else if (frame.hasGranular) this.moveGrains(recorder.stage("grains"));
    for (const extension of extensions) extension.endFrame?.(recorder);
    this.report(recorder.stage("report"));
  }

  /** Builds the active list, and finds the contacts and the neighbours of the particles on it. */
  search(recorder: Recorder): void {
    const { activeList, contacts, separate } = this.programs;
    let pass = recorder.stage("contacts");
    this.buildList(pass, activeList, "listAwake");
    contacts.runActive(pass, "findContacts", this.frame.hasMeshes);
    pass = recorder.stage("neighbours");
    this.solver.listNeighbours(pass);
    if (this.frame.hasThinWalls) separate.runActive(pass, "separateNeighbours");
  }

  moveGrains(pass: GPUComputePassEncoder): void {
    const { pick, plan, fit, flow, show } = this.grains;
    pick.runActive(pass, "pickAwake");
    pick.run(pass, "pickSleeping", this.frame.particles);
    plan.run(pass, "planGrains", 1);
    fit.runIndirect(pass, "fitCarriers", "grainWork");
    flow.runIndirect(pass, "moveGrains", "grainWork", this.frame.hasGrains, MOVE_GROUPS);
    show.runIndirect(pass, "showGrains", "grainWork", false, SHOW_GROUPS);
  }

  /** Makes the bind groups that frames will need for the world's materials, so that no frame has to. */
  bind(): void {
    const grains = this.host.materials.hasGranular ? this.grains : {};
    const groups = [this.programs, grains, this.stale, this.singlePhase.programs, [this.reorder, this.scan.program]];
    for (const group of groups) for (const program of Object.values<{ bind(): unknown }>(group)) program.bind();
  }

  private get solver(): Solver {
    for (const { solver } of this.host.extensions.list) if (solver) return solver;
    return this.singlePhase;
  }

  /** Adds and removes particles, sorts them, decides which sleep, and lists the neighbours of the rest. */
  private rebuild(recorder: Recorder): void {
    const { frame, programs } = this;
    const pass = recorder.stage("sort");
    programs.screen.run(pass, "screenSpawns", frame.spawns);
    programs.birth.run(pass, "appendSpawns", frame.spawns);
    this.sort(pass);
    programs.sleep.run(pass, "wake", frame.particles, frame.hasGranular);
    if (frame.hasGranular) programs.sleep.run(pass, "putToSleep", frame.particles);
    this.drain(pass);
    this.search(recorder);
    this.solver.finishRebuild?.(recorder.stage("neighbours"));
    if (this.host.materials.hasThinLiquid) programs.films.runActive(recorder.stage("solver"), "spreadFilms");
  }

  /** A counting sort by cell. */
  private sort(pass: GPUComputePassEncoder): void {
    const { sortCount, sortClose } = this.programs;
    const { particles } = this.frame;
    sortCount.run(pass, "countCells", particles);
    this.scan.run(pass);
    sortCount.run(pass, "fillCells", particles);
    this.reorder.run(pass, "stashSorted", particles);
    this.reorder.run(pass, "restoreSorted", particles);
    sortClose.run(pass, "closeSort", 1);
  }

  /** Refreshes the contacts of the particles that have moved far since theirs were found. */
  private refreshContacts(pass: GPUComputePassEncoder): void {
    this.drain(pass);
    this.buildList(pass, this.stale.list, "listStale");
    this.stale.contacts.runActive(pass, "findContacts", this.frame.hasMeshes);
  }

  private buildList(
    pass: GPUComputePassEncoder,
    list: Program<typeof activeList>,
    entry: "listAwake" | "listStale",
  ): void {
    list.run(pass, "clearActiveList", 1);
    list.run(pass, entry, Math.ceil(this.frame.particles / CHUNK_SIZE));
  }

  private drain(pass: GPUComputePassEncoder): void {
    if (this.frame.hasDrains) this.programs.drain.run(pass, "drainParticles", this.frame.particles);
  }

  private moveBodies(pass: GPUComputePassEncoder): void {
    const { hasActiveBodies, isDormant } = this.frame;
    if (hasActiveBodies) this.programs.bodies.run(pass, isDormant ? "holdBodies" : "moveBodies", 1);
  }

  private report(pass: GPUComputePassEncoder): void {
    const { frame, programs } = this;
    if (!frame.isDormant) programs.report.run(pass, "summarize", Math.ceil(frame.particles / PARTICLES_PER_THREAD));
    if (frame.hasActiveBodies) programs.report.run(pass, "reportBodies", frame.bodies);
  }
}
