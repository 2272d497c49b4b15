import { BOUNDS_BIAS, BOUNDS_SCALE, MEAN_SCALE, SUMMARY } from "#shaders/simulation/report.wgsl";
import { Table } from "../../gpu/table.js";
import { Bounds } from "../../math/bounds.js";
import type { Space } from "../../math/space.js";
import { AXES } from "../../math/vector.js";

const MIN_FIELDS = ["minX", "minY", "minZ"] as const;
const MAX_FIELDS = ["maxX", "maxY", "maxZ"] as const;

/** A summary of the particles that were spawned after some report. */
class Births {
  count = 0;
  maxSpeed = 0;
  readonly bounds = new Bounds();

  add({ count, maxSpeed, bounds }: BirthSummary): void {
    this.count += count;
    this.maxSpeed = Math.max(this.maxSpeed, maxSpeed);
    this.bounds.add(bounds);
  }

  clear(): void {
    this.count = this.maxSpeed = 0;
    this.bounds.clear();
  }
}

type BirthSummary = Pick<Births, "count" | "maxSpeed" | "bounds">;

/** What the CPU knows of the particles without waiting: the GPU's last report, and the births since. */
export class Statistics {
  /** As last reported. */
  count = 0;
  granularCount = 0;
  awakeCount = 0;
  unsettledCount = 0;
  compression = 0;
  /** As in shaders/simulation/report.wgsl, except that `agitation` is a mean over the liquid alone. */
  peakHead = 0;
  agitation = 0;
  /** In m/s: the speed of the fastest particle, and of the fastest that is not spray. */
  maxSpeed = 0;
  flowSpeed = 0;
  /** The typical pressure, as the compression that it would cause in a liquid. Deep material is weighted most. */
  load = 0;

  private records = 0;
  private readonly bounds = new Bounds();
  private readonly summary = new Table(SUMMARY, 1);
  /** A ring: one entry for each report in flight, and one for the report still to be sent. */
  private readonly births: Births[];
  /** Their sum. */
  private readonly unreported = new Births();
  private open = 0;
  private oldest = 0;

  constructor(
    private readonly space: Space,
    maxInFlight: number,
  ) {
    this.births = Array.from({ length: maxInFlight + 1 }, () => new Births());
  }

  /** An upper bound on the number of particles. */
  get countBound(): number {
    return this.records + this.unreported.count;
  }

  /** The same without dead particles, whose records are free after the next sort. */
  get liveBound(): number {
    return this.countBound - this.records + this.count;
  }

  /** In m/s: the speed of the fastest new particle that no report has covered yet. */
  get birthSpeed(): number {
    return this.unreported.maxSpeed;
  }

  /** Adds to `extent` the particles' last known bounds, which leave out those that are falling away. */
  addExtentTo(extent: Bounds): Bounds {
    return extent.add(this.unreported.bounds).add(this.bounds);
  }

  noteBirths(births: BirthSummary): void {
    this.births[this.open].add(births);
    this.unreported.add(births);
  }

  noteReportSent(): void {
    this.open = (this.open + 1) % this.births.length;
  }

  /** Takes the oldest report in flight, or `undefined` if that is from before a reset. */
  noteReport(data: ArrayBuffer | undefined): void {
    if (this.births[this.oldest].count > 0) {
      this.births[this.oldest].clear();
      this.unreported.clear();
      for (const births of this.births) this.unreported.add(births);
    }
    this.oldest = (this.oldest + 1) % this.births.length;
    if (!data) return;

    const summary = this.summary.load(data);
    this.records = summary.get("records");
    this.count = summary.get("count");
    this.granularCount = summary.get("granularCount");
    this.awakeCount = summary.get("awakeCount");
    this.unsettledCount = summary.get("unsettledCount");
    this.compression = summary.get("compression") / MEAN_SCALE;
    this.peakHead = summary.getAsFloat("peakHead");
    this.agitation =
      ((summary.get("agitation") / MEAN_SCALE) * this.records) / Math.max(this.count - this.granularCount, 1);
    this.load = summary.get("loadSquared") / Math.max(summary.get("load"), 1);
    this.maxSpeed = summary.getAsFloat("maxSpeed") * this.space.spacing;
    this.flowSpeed = summary.getAsFloat("flowSpeed") * this.space.spacing;
    this.bounds.clear();
    if (summary.get("maxX") === 0) return;
    for (let axis = 0; axis < 3; axis++) {
      this.bounds.min[AXES[axis]] = this.space.toWorld(
        (BOUNDS_BIAS - summary.get(MIN_FIELDS[axis])) / BOUNDS_SCALE,
        axis,
      );
      this.bounds.max[AXES[axis]] = this.space.toWorld(
        (summary.get(MAX_FIELDS[axis]) - BOUNDS_BIAS) / BOUNDS_SCALE,
        axis,
      );
    }
  }

  /** Call when the reports in flight will never arrive. */
  forgetReports(): void {
    this.oldest = this.open;
  }

  reset(): void {
    this.records = this.count = this.granularCount = this.compression = this.load = 0;
    this.awakeCount = this.unsettledCount = this.maxSpeed = this.flowSpeed = this.peakHead = this.agitation = 0;
    this.bounds.clear();
    for (const births of [...this.births, this.unreported]) births.clear();
  }
}
