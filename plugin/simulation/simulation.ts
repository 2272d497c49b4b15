import { Buffers } from "../gpu/buffers.js";
import { deviceLost } from "../gpu/readback.js";
import { Recorder } from "../gpu/recorder.js";
import { Table, type Vec3 } from "../gpu/table.js";
import { Boundaries } from "./boundaries/boundaries.js";
import { Bounds } from "../math/bounds.js";
import { Statistics } from "./readback/statistics.js";
import { Environment } from "./boundaries/environment.js";
import { ForceFields } from "./extensions/force-fields.js";
import { writeFrame } from "./frame.js";
import { BODY_REPORT, CONTACT_REACH, FRAME, SUMMARY } from "./layouts.js";
import { Counters } from "./readback/counters.js";
import { Materials, type Material } from "./particles/materials.js";
import { TimeStepControl } from "./time/time-step.js";
import { Passes, type Actor, type Effect } from "./passes.js";
import { Rays } from "./queries/rays.js";
import { MAX_FRAMES_IN_FLIGHT, Reports, type SentFrame } from "./readback/reports.js";
import { EVERYWHERE, Sleep } from "./time/sleep.js";
import { lengthOf, Space } from "../math/space.js";
import { Spawns, type SpawnKind } from "./particles/spawns.js";
import { allocateGrains, allocateMixture, allocateParticles, bucketsFor, checkGrainRoom } from "./particles/storage.js";
import { Frame } from "./time/frame.js";

export interface Settings {
  readonly spacing: number;
  readonly unitsPerMeter: number;
  readonly capacity: number;
  readonly grainsPerParticle: number;
  readonly bounds?: { readonly min: Vec3; readonly max: Vec3 };
  readonly seed: number;
}

/** Hears what the material did to the bodies in one frame. Row `1 + slot` is a body's report. */
export type ReportListener = (frame: SentFrame, reports: Table) => void;

/** The particles of one world, on the GPU. It knows nothing of Babylon. */
export class Simulation {
  readonly space: Space;
  readonly materials: Materials;
  readonly environment: Environment;
  readonly boundaries: Boundaries;
  readonly spawns: Spawns;
  readonly statistics: Statistics;
  readonly counters: Counters;
  readonly fields: ForceFields;
  readonly sleep: Sleep;
  readonly rays = new Rays(this);
  recorder: Recorder;
  actors: readonly Actor[] = [];
  readonly effects = new Set<Effect>();
  readonly timeStep = new TimeStepControl();
  /** The number of the frame being prepared. */
  frameNumber = 0;
  /** Changes whenever the particles do. */
  revision = 0;
  /** The seconds that all frames have covered. */
  time = 0;

  readonly work = new Frame();

  private readonly frame = new Table(FRAME, 1);
  private readonly bodyReports = new Table(BODY_REPORT, 1);
  private readonly extent = new Bounds();
  private reports: Reports;
  private firstFrameNumber = 0;
  private sorts = 0;
  private isMarkedLost = false;
  private isDisposed = false;

  private constructor(
    readonly settings: Settings,
    readonly buffers: Buffers,
    public passes: Passes,
  ) {
    this.space = new Space(settings.spacing, settings.unitsPerMeter);
    this.materials = new Materials(this.space);
    this.environment = new Environment(this.space, settings.bounds);
    this.boundaries = new Boundaries(buffers, this.space);
    this.spawns = new Spawns(this.space, settings.capacity, settings.seed);
    this.statistics = new Statistics(this.space, MAX_FRAMES_IN_FLIGHT);
    this.counters = new Counters(buffers, () => this.frameNumber);
    this.sleep = new Sleep(this.space);
    this.fields = new ForceFields(this.space, this.sleep);
    this.recorder = new Recorder(buffers.device);
    this.reports = new Reports(buffers);
    allocateParticles(buffers, settings.capacity, this.spawns.table.data.byteLength);
    this.frame.set("grainStride", 1);
    passes.bind(this.materials);
  }

  static async CreateAsync(device: GPUDevice, settings: Settings): Promise<Simulation> {
    const buffers = new Buffers(device);
    try {
      return new Simulation(settings, buffers, await Passes.CreateAsync(buffers, maxBucketsFor(settings)));
    } catch (error) {
      buffers.dispose();
      throw error;
    }
  }

  /** There are no more particles than this, counting those about to be born. */
  get countBound(): number {
    return Math.min(this.statistics.countBound + this.spawns.count, this.settings.capacity);
  }

  /** The same without the dead. */
  get liveBound(): number {
    return Math.min(this.statistics.liveBound + this.spawns.count, this.settings.capacity);
  }

  get isBehind(): boolean {
    return this.reports.ring.isFull;
  }

  get isCaughtUp(): boolean {
    return this.reports.ring.inFlight === 0;
  }

  get isLost(): boolean {
    return this.isMarkedLost || this.reports.ring.hasFailed;
  }

  /** One grain in this many is moved and drawn. */
  get grainStride(): number {
    return this.frame.get("grainStride");
  }

  get totalBytes(): number {
    return this.buffers.totalBytes + this.reports.ring.totalBytes;
  }

  checkDevice(): void {
    if (this.isLost) throw deviceLost();
  }

  /** Throws if `addMaterial` would for any of these. */
  checkRoom(materials: readonly Material[]): void {
    const { capacity, grainsPerParticle } = this.settings;
    if (materials.some(({ isGranular }) => isGranular))
      checkGrainRoom(this.buffers.device, capacity, grainsPerParticle);
    this.materials.checkRoom(materials);
  }

  /** Returns the material's index, and allocates what it is the first to need. */
  addMaterial(material: Material): number {
    const { materials, buffers, settings } = this;
    const { hasGranular, isMixture } = materials;
    this.checkRoom([material]);
    const index = materials.add(material);
    if (materials.hasGranular && !hasGranular) allocateGrains(buffers, settings.capacity, settings.grainsPerParticle);
    if (materials.isMixture && !isMixture) allocateMixture(buffers, settings.capacity);
    buffers.upload("materials", materials.table, materials.list.length);
    this.timeStep.hasGranular = materials.hasGranular;
    this.counters.makeRoomFor(materials.list.length);
    if (!this.isLost) this.passes.bind(materials);
    return index;
  }

  /** Stops drawing a material's grains, or starts again. */
  setHasPebbles(material: number, hasPebbles: boolean): void {
    const { buffers, materials } = this;
    materials.table.row(material).set("hasPebbles", Number(hasPebbles));
    buffers.upload("materials", materials.table, materials.list.length);
    this.placeGrains();
  }

  /** Has only one grain in `stride` moved and drawn, this wide. The stride must divide `grainsPerParticle`. */
  setGrainDetail(stride: number, width: number): void {
    this.frame.set("grainStride", stride).set("grainWidth", width / this.space.spacing);
    this.placeGrains();
  }

  /**
   * Adds to `extent` every place that a particle could touch by the end of a frame that long.
   * `spawnSpeed` is that of the fastest particle about to be born.
   */
  reach(seconds: number, spawnSpeed: number, extent: Bounds): Bounds {
    this.estimateSpeed(seconds, spawnSpeed);
    const travel = this.timeStep.reach(seconds, this.reports.ring.inFlight + 1);
    return this.statistics.addExtentTo(extent).inflate((travel + CONTACT_REACH) * this.space.spacing);
  }

  /**
   * Begins a frame, once the boundaries are described, by dividing it into rounds and substeps.
   * A frame of no time only places new particles.
   */
  plan(seconds: number, spawnSpeed: number): void {
    const { timeStep, work } = this;
    this.estimateSpeed(seconds, spawnSpeed);
    timeStep.expectCapillarity(this.materials.capillarity);
    if (this.materials.hasGranular)
      timeStep.expectImpact(this.boundaries.impactSpeed / this.space.spacing, this.statistics.peakHead, seconds);
    timeStep.divide(seconds, work);
    if (seconds === 0) work.substepsPerRebuild = 0;
    work.seconds = seconds;
  }

  /** Asks for a particle at the start of a round of the planned frame. Returns false if there is no room. */
  spawn(position: Vec3, velocity: Vec3, kind: SpawnKind, rebuild: number, account = this.counters.world): boolean {
    if (this.spawns.isFull || this.liveBound === this.settings.capacity) return false;
    this.spawns.add(position, velocity, kind, rebuild, account.index);
    return true;
  }

  /** Sends the planned frame to the GPU, and does not wait for it. A survey only finds out where the particles are. */
  submit(kind: "drawn" | "unseen" | "survey"): void {
    const { buffers, spawns, statistics, recorder, work } = this;
    work.size(this);
    this.environment.birthplaces.add(spawns.bounds);
    this.fields.upload(buffers);
    this.frame.set("isSurvey", Number(kind === "survey"));
    work.isDrawn = kind === "drawn";
    this.boundaries.upload(this.frame);
    this.environment.write(this.frame, statistics.addExtentTo(this.extent.clear()));
    work.hasThinWalls = this.boundaries.hasThinWallIn(this.extent.add(spawns.bounds));
    this.wakeDisturbed(work.seconds > 0 || kind === "survey");
    this.passes.scan.resize(work.buckets + 2);
    this.frame.set("number", this.frameNumber - this.firstFrameNumber);
    buffers.upload("frame", writeFrame(this.frame, this));
    spawns.upload(buffers, this.sorts + Number(work.spawns > 0));
    statistics.noteBirths(spawns);
    spawns.clear();

    this.sorts += work.rebuilds + Number(work.spawns > 0);
    this.time += work.seconds;
    recorder.begin();
    if (!work.isDormant) {
      this.revision++;
      recorder.clear(buffers.get("report"), SUMMARY.bytes);
    }
    this.passes.encode(recorder, work, this.actors, this.effects);

    // Only a frame of no time is ever submitted while the GPU is behind, and the next report covers it.
    if (this.reports.ring.isFull) return recorder.submit();
    const { seconds, isDormant } = work;
    this.reports.ask(recorder, { number: this.frameNumber++, seconds, stiffness: this.timeStep.stiffness, isDormant });
    recorder.submit();
    statistics.noteReportSent();
  }

  /** Takes in the reports that have come back. */
  receive(listener: ReportListener): void {
    this.reports.receive((frame, report) => {
      const { number, seconds, stiffness, isDormant } = frame;
      this.statistics.noteReport(report?.data);
      if (!report) return;
      this.sleep.noteReport(number, this.statistics.unsettledCount);
      this.counters.receive(number, report.counters);
      if (seconds === 0) return;
      if (!isDormant) {
        this.sleep.observe(this.statistics.agitation, seconds);
        this.timeStep.observeHead(this.statistics.load * stiffness, seconds);
      }
      listener(frame, this.bodyReports.load(report.data, report.counters.byteOffset / BODY_REPORT.bytes));
    });
  }

  /** Resolves when every frame sent so far can be received. */
  arrivedAsync(): Promise<void> {
    return this.reports.ring.arrivedAsync();
  }

  /** Removes every particle. */
  reset(): void {
    const encoder = this.buffers.device.createCommandEncoder();
    const names = [
      "sorted",
      "recordCount",
      "particles",
      "blockWakeSorts",
      ...(this.materials.hasGranular ? ["grainDraws"] : []),
    ];
    for (const name of names) encoder.clearBuffer(this.buffers.get(name));
    this.buffers.device.queue.submit([encoder.finish()]);
    this.reports.outdate();
    this.sorts = this.work.particles = this.work.substepsPerRebuild = 0;
    this.firstFrameNumber = this.frameNumber;
    this.sleep.reset(this.frameNumber);
    this.revision++;
    for (const effect of [...this.actors, ...this.effects]) effect.reset();
    this.counters.reset();
    this.spawns.reset();
    this.statistics.reset();
    this.timeStep.reset();
    this.environment.reset();
  }

  /** Gives every particle its neighbours and contacts, for passes that run between frames. */
  searchForSleepers(): void {
    const { buffers, recorder, frame } = this;
    buffers.upload("frame", frame.set("frameTime", 0).set("isSurvey", 1));
    this.passes.search(recorder.begin(), this.work);
    recorder.submit();
  }

  markLost(): void {
    this.isMarkedLost = true;
  }

  /** Starts again, empty, on another device. */
  async moveToAsync(device: GPUDevice): Promise<void> {
    const { buffers, materials, recorder } = this;
    buffers.moveTo(device);
    this.reports.ring.dispose();
    this.reports = new Reports(buffers);
    this.recorder = new Recorder(device);
    this.recorder.setTiming(recorder.isTiming);
    this.statistics.forgetReports();
    this.boundaries.bvhCache.forget();
    this.passes = await Passes.CreateAsync(buffers, maxBucketsFor(this.settings));
    if (this.isDisposed) return;
    this.passes.bind(materials);
    buffers.upload("materials", materials.table, materials.list.length);
    this.reset();
    this.isMarkedLost = false;
  }

  dispose(): void {
    this.isDisposed = true;
    this.recorder.setTiming(false);
    this.reports.ring.dispose();
    this.buffers.dispose();
  }

  /** Puts the grains at their home positions and writes their sprites, even while time stands still. */
  private placeGrains(): void {
    const { recorder } = this;
    if (this.isLost || this.work.particles === 0 || !this.work.hasGranular) return;
    this.searchForSleepers();
    recorder.begin();
    this.passes.moveGrains(recorder.stage("grains"), this.work);
    for (const actor of this.actors) actor.updateSprites?.(recorder);
    recorder.submit();
    this.revision++;
  }

  private estimateSpeed(seconds: number, spawnSpeed: number): void {
    const acceleration = lengthOf(this.environment.gravity) + this.fields.maxAcceleration;
    const unseenFall = (acceleration * seconds * (this.reports.ring.inFlight + 2)) / 2;
    const { statistics, timeStep, space } = this;
    const others = Math.max(statistics.birthSpeed, spawnSpeed, this.boundaries.maxSpeed);
    timeStep.speed = (Math.max(statistics.maxSpeed, others) + unseenFall) / space.spacing;
    timeStep.flowSpeed = (Math.max(statistics.flowSpeed, others) + unseenFall) / space.spacing;
    timeStep.spawnSpeed = spawnSpeed / space.spacing;
  }

  /** Wakes what has been disturbed, and finds out whether the frame has anything to simulate. */
  private wakeDisturbed(isDescribed: boolean): void {
    const { sleep, work, environment } = this;
    sleep.wakeRegionCount = 0;
    if (isDescribed) {
      sleep.add(environment.hash, EVERYWHERE);
      sleep.findWakeRegions(this.extent, environment.down);
      sleep.upload(this.buffers);
    }
    if (sleep.wakeRegionCount + work.spawns > 0) sleep.keepAwake(this.frameNumber);
    work.isDormant = work.seconds > 0 && sleep.isDormant;
    if (work.isDormant) work.rebuilds = work.substepsPerRebuild = 0;
    // The table stays as the last sort left it, for those that read it meanwhile.
    else work.buckets = bucketsFor(this.liveBound);
  }
}

/** Two buckets follow the table: one for the dead, and one whose start is the total. */
function maxBucketsFor({ capacity }: Settings): number {
  return bucketsFor(capacity) + 2;
}
