import { pollUntilAsync } from "../../gpu/queue.js";
import type { Renderer } from "../../render/renderer.js";
import { DETAILS } from "../../visuals/quality.js";
import type { WorldContext } from "../components/context.js";
import { Governor } from "./governor.js";
import type { Stepper } from "./stepper.js";

/** The shares of the requested time scale that are tried in turn. */
const SPEEDS = [1, 0.75, 0.5, 0.35, 0.25];
/** Time is not slowed further at this many substeps or fewer, since a shorter frame would hardly be cheaper. */
const MIN_SUBSTEPS = 2;
/** A frame that comes this many display periods after the last has missed a refresh. */
const MISSED = 1.2;
/** In milliseconds: the longest display period that is assumed. */
const LONGEST_PERIOD = 1000 / 60;

/** Keeps frames within a time, by drawing less and then by slowing the material. */
export class Budget {
  private limit = 0;
  private governor = new Governor();
  private slowings = 0;
  private observers: { remove(defer: boolean): void }[] = [];
  private startTime = 0;
  /** Milliseconds from the start of a recent frame until the GPU had finished it. */
  private latency = 0;
  private isTiming = false;
  private period = LONGEST_PERIOD;

  constructor(
    private readonly context: WorldContext,
    private readonly stepper: Stepper,
    private readonly renderer: Renderer,
  ) {}

  get milliseconds(): number {
    return this.limit;
  }

  /** A new budget starts from full detail and speed. With 0, frames are not measured at all. */
  set milliseconds(value: number) {
    if (value === this.limit) return;
    this.dispose();
    this.limit = value;
    this.governor = new Governor();
    this.apply(0, 0);
    if (value === 0) return;
    const engine = this.context.scene.getEngine();
    this.observers = [
      engine.onBeginFrameObservable.add(() => (this.startTime = performance.now())),
      engine.onEndFrameObservable.add(() => this.endFrame(engine.getDeltaTime())),
    ];
  }

  dispose(): void {
    for (const observer of this.observers) observer.remove(true);
    this.observers = [];
  }

  private endFrame(interval: number): void {
    if (!(interval > 0) || this.context.simulation.isLost) return;
    this.timeGPU();
    this.period += (Math.min(interval, LONGEST_PERIOD) - this.period) * (interval < this.period ? 0.1 : 0.001);
    // A frame that waited for the display cost less than its interval, and the GPU's latency shows how much less. That
    // latency leaves out WebGL's drawing, so on WebGL a frame that missed a refresh counts in full.
    const isUnmeasured = !this.context.scene.getEngine().isWebGPU && interval > MISSED * this.period;
    const cost = isUnmeasured ? interval : Math.min(this.latency, interval);
    const step = this.governor.judge(cost, interval, this.limit, this.renderer.cuts + this.slowings > 0);
    if (step > 0) this.saveMore();
    if (step < 0) this.saveLess();
  }

  private timeGPU(): void {
    if (this.isTiming) return;
    const { startTime } = this;
    const finish = (): void => {
      this.latency = performance.now() - startTime;
      this.isTiming = false;
    };
    this.isTiming = true;
    const { device } = this.context.simulation.buffers;
    pollUntilAsync(device, device.queue.onSubmittedWorkDone()).then(finish, finish);
  }

  private saveMore(): void {
    const { cuts, quality } = this.renderer;
    const { rebuilds, substepsPerRebuild } = this.context.simulation.frame;
    if (cuts < DETAILS[quality].length - 1) this.apply(cuts + 1, this.slowings);
    else if (rebuilds * substepsPerRebuild > MIN_SUBSTEPS)
      this.apply(cuts, Math.min(this.slowings + 1, SPEEDS.length - 1));
  }

  private saveLess(): void {
    if (this.slowings > 0) this.apply(this.renderer.cuts, this.slowings - 1);
    else this.apply(this.renderer.cuts - 1, 0);
  }

  private apply(cuts: number, slowings: number): void {
    this.slowings = slowings;
    this.stepper.speedShare = SPEEDS[slowings];
    this.renderer.cuts = cuts;
    this.renderer.refresh();
  }
}
