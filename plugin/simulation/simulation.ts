import { Buffers } from "../gpu/buffers.js";
import { deviceLost } from "../gpu/readback.js";
import { Recorder } from "../gpu/recorder.js";
import { Table, type Vec3 } from "../gpu/table.js";
import { Boundaries } from "./boundaries.js";
import { Bounds } from "./bounds.js";
import { Census } from "./census.js";
import { Environment } from "./environment.js";
import { Fields } from "./fields.js";
import { BODY_REPORT, CONTACT_REACH, FRAME, SUMMARY } from "./layouts.js";
import { Ledger } from "./ledger.js";
import { Materials, type Material } from "./materials.js";
import { Pace } from "./pace.js";
import { Passes, type Effect, type Work } from "./passes.js";
import { Rays } from "./rays.js";
import { MAX_FRAMES_IN_FLIGHT, Reports } from "./reports.js";
import { lengthOf, Space } from "./space.js";
import { Spawns } from "./spawns.js";
import { allocateGrains, allocateParticles, bucketsFor, checkGrainRoom } from "./storage.js";

export interface Settings {
  readonly spacing: number;
  readonly unitsPerMeter: number;
  readonly capacity: number;
  readonly grainsPerParticle: number;
  readonly bounds?: { readonly min: Vec3; readonly max: Vec3 };
  readonly seed: number;
}

/** Hears what the material did to the bodies in one frame. Row `1 + slot` is a body's report. */
export type ReportListener = (frameNumber: number, seconds: number, reports: Table) => void;

/** Per spacing per second of sound speed: the rate at which jitter is damped. */
const CALMING = 0.01;

/** The particles of one world, on the GPU. It knows nothing of Babylon. */
export class Simulation {
  readonly space: Space;
  readonly materials: Materials;
  readonly environment: Environment;
  readonly boundaries: Boundaries;
  readonly spawns: Spawns;
  readonly census: Census;
  readonly ledger: Ledger;
  readonly fields: Fields;
  readonly rays = new Rays(this);
  recorder: Recorder;
  readonly effects = new Set<Effect>();
  readonly pace = new Pace();
  /** The number of the frame being prepared. */
  frameNumber = 0;
  /** Changes whenever the particles do. */
  revision = 0;
  /** The seconds that all frames have covered. */
  time = 0;

  readonly work: Work = {
    rounds: 1,
    substepsPerRound: 0,
    particles: 0,
    spawns: 0,
    bodies: 0,
    hasMovingBodies: false,
    hasDynamicBodies: false,
    hasMeasuredBodies: false,
    hasGrains: false,
    hasMeshes: false,
    hasThinWalls: false,
    isDrawn: false,
  };

  private readonly frame = new Table(FRAME, 1);
  private readonly extent = new Bounds();
  private reports: Reports;
  private firstFrameNumber = 0;
  private seconds = 0;
  private sorts = 0;
  private buckets = 0;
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
    this.census = new Census(this.space, MAX_FRAMES_IN_FLIGHT);
    this.ledger = new Ledger(buffers, () => this.frameNumber);
    this.fields = new Fields(this.space);
    this.recorder = new Recorder(buffers.device);
    this.reports = new Reports(buffers);
    allocateParticles(buffers, settings.capacity, this.spawns.table.data.byteLength);
    this.frame.set("grainStride", 1);
    passes.bind(false);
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
    return Math.min(this.census.countBound + this.spawns.count, this.settings.capacity);
  }

  /** The same without the dead. */
  get liveBound(): number {
    return Math.min(this.census.liveBound + this.spawns.count, this.settings.capacity);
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
    const { hasGranular } = materials;
    this.checkRoom([material]);
    const index = materials.add(material);
    if (materials.hasGranular && !hasGranular) allocateGrains(buffers, settings.capacity, settings.grainsPerParticle);
    buffers.upload("materials", materials.table, materials.list.length);
    this.ledger.makeRoomFor(materials.list.length);
    if (!this.isLost) this.passes.bind(materials.hasGranular);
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
    const travel = this.pace.reach(seconds, this.reports.ring.inFlight + 1);
    return this.census.addExtentTo(extent).inflate((travel + CONTACT_REACH) * this.space.spacing);
  }

  /**
   * Begins a frame, once the boundaries are described, by dividing it into rounds and substeps.
   * A frame of no time only places new particles.
   */
  plan(seconds: number, spawnSpeed: number): void {
    const { pace, work } = this;
    this.estimateSpeed(seconds, spawnSpeed);
    pace.expectCapillarity(this.materials.capillarity);
    if (this.materials.hasGranular) pace.expectImpact(this.boundaries.impactSpeed / this.space.spacing, seconds);
    pace.divide(seconds, work);
    if (seconds === 0) work.substepsPerRound = 0;
    this.seconds = seconds;
  }

  /** Asks for a particle at the start of a round of the planned frame. Returns false if there is no room. */
  spawn(position: Vec3, velocity: Vec3, material: number, round: number, account = this.ledger.world): boolean {
    if (this.spawns.isFull || this.liveBound === this.settings.capacity) return false;
    this.spawns.add(position, velocity, material, round, account.index);
    return true;
  }

  /** Sends the planned frame to the GPU, and does not wait for it. A survey only finds out where the particles are. */
  submit(kind: "drawn" | "unseen" | "survey"): void {
    const { buffers, spawns, census, recorder, work } = this;
    this.sizeWork();
    this.environment.birthplaces.add(spawns.bounds);
    this.fields.upload(buffers);
    this.frame.set("isSurvey", Number(kind === "survey"));
    work.isDrawn = kind === "drawn";
    this.boundaries.upload(this.frame);
    this.writeFrame();
    spawns.upload(buffers, this.sorts + Number(work.spawns > 0));
    census.noteBirths(spawns);
    spawns.clear();

    this.sorts += work.rounds + Number(work.spawns > 0);
    this.time += this.seconds;
    this.revision++;
    recorder.begin().clear(buffers.get("report"), SUMMARY.bytes);
    if (work.hasGrains) recorder.clear(buffers.get("grainWork"));
    this.passes.encode(recorder, work, this.effects);

    // Only a frame of no time is ever submitted while the GPU is behind, and the next report covers it.
    if (this.reports.ring.isFull) return recorder.submit();
    this.reports.ask(recorder, { number: this.frameNumber++, seconds: this.seconds, stiffness: this.pace.stiffness });
    recorder.submit();
    census.noteReportSent();
  }

  /** Takes in the reports that have come back. */
  receive(listener: ReportListener): void {
    this.reports.receive(({ number, seconds, stiffness }, report) => {
      this.census.noteReport(report?.data);
      if (!report) return;
      this.ledger.receive(number, report.ledger);
      if (seconds === 0) return;
      this.pace.observeHead(this.census.load * stiffness, seconds);
      listener(number, seconds, new Table(BODY_REPORT, 0, report.data));
    });
  }

  /** Resolves when every frame sent so far can be received. */
  arrivedAsync(): Promise<void> {
    return this.reports.ring.arrivedAsync();
  }

  /** Removes every particle. */
  reset(): void {
    const encoder = this.buffers.device.createCommandEncoder();
    const names = ["tally", "used", "particles", ...(this.materials.hasGranular ? ["grainDraws"] : [])];
    for (const name of names) encoder.clearBuffer(this.buffers.get(name));
    this.buffers.device.queue.submit([encoder.finish()]);
    this.reports.outdate();
    this.sorts = this.work.particles = this.work.substepsPerRound = this.buckets = 0;
    this.firstFrameNumber = this.frameNumber;
    this.revision++;
    for (const effect of this.effects) effect.reset();
    this.ledger.reset();
    this.spawns.reset();
    this.census.reset();
    this.pace.reset();
    this.environment.reset();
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
    this.census.forgetReports();
    this.boundaries.geometry.forget();
    this.passes = await Passes.CreateAsync(buffers, maxBucketsFor(this.settings));
    if (this.isDisposed) return;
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
    const { buffers, recorder, frame } = this;
    if (this.isLost || this.work.particles === 0 || !this.work.hasGrains) return;
    buffers.upload("frame", frame.set("frameTime", 0).set("isSurvey", 1));
    recorder.begin().clear(buffers.get("grainWork"));
    this.passes.moveGrains(recorder.stage("grains"), this.work);
    recorder.submit();
    this.revision++;
  }

  private estimateSpeed(seconds: number, spawnSpeed: number): void {
    const acceleration = lengthOf(this.environment.gravity) + this.fields.maxAcceleration;
    const unseenFall = (acceleration * seconds * (this.reports.ring.inFlight + 2)) / 2;
    const known = Math.max(this.census.speedEstimate, spawnSpeed, this.boundaries.maxSpeed);
    this.pace.speed = (known + unseenFall) / this.space.spacing;
  }

  private sizeWork(): void {
    const { work, boundaries, materials } = this;
    work.particles = this.countBound;
    work.spawns = this.spawns.count;
    work.bodies = boundaries.bodyCount;
    work.hasMovingBodies = boundaries.hasMoving;
    work.hasDynamicBodies = boundaries.hasDynamic;
    work.hasMeasuredBodies = boundaries.hasMeasured;
    work.hasThinWalls = boundaries.hasThin;
    work.hasGrains = materials.hasGranular;
    work.hasMeshes = boundaries.hasMeshes;

    this.buckets = bucketsFor(this.liveBound);
    this.passes.scan.resize(this.buckets + 2);
  }

  private writeFrame(): void {
    const { frame, work, pace, settings, seconds } = this;
    const roundTime = seconds / work.rounds;
    this.environment.write(frame, this.census.addExtentTo(this.extent.clear()));
    frame
      .set("frameTime", seconds)
      .set("roundTime", roundTime)
      .set("substepTime", roundTime / Math.max(work.substepsPerRound, 1))
      .set("speedLimit", pace.speedLimit(Math.max(roundTime, 1e-9)))
      .set("stiffness", pace.stiffness)
      .set("calmingRate", CALMING * Math.sqrt(pace.stiffness))
      .set("cellMask", this.buckets - 1)
      .set("capacity", settings.capacity)
      .set("spawnCount", work.spawns)
      .set("fieldCount", this.fields.count)
      .set("partCount", this.boundaries.partCount)
      .set("bodyCount", work.bodies)
      .set("grainsPerParticle", settings.grainsPerParticle)
      .set("seed", settings.seed)
      .set("number", this.frameNumber - this.firstFrameNumber);
    this.buffers.upload("frame", frame);
  }
}

/** Two buckets follow the table: one for the dead, and one whose start is the total. */
function maxBucketsFor({ capacity }: Settings): number {
  return bucketsFor(capacity) + 2;
}
