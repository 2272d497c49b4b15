import { pollUntilAsync } from "../../gpu/queue.js";
import type { Simulation } from "../../simulation/simulation.js";

/** A frame of up to this many seconds is always covered whole. */
const SHORT_FRAME = 1 / 28;
/** Babylon covers no more than this with a step of its physics. */
const LONGEST_FRAME = 0.1;
/** Any GPU moves this many particles in the time that it takes to start on them. */
const FEW_PARTICLES = 2048;
/** The share of a long frame that the simulation may take on the GPU. Beyond it, each frame would lengthen the next. */
const OWN_SHARE = 0.5;
/** The weight of each new measurement. */
const SMOOTHING = 0.25;

/** Tells a frame that is long because of the simulation from one that is long because of the app. */
export class Workload {
  /** The GPU's seconds for each simulated second, once that has been measured. */
  private cost?: number;
  private isWanted = false;
  private isTiming = false;

  constructor(private readonly simulation: Simulation) {}

  /** How much of a frame of real `seconds` can be covered, at a rate of simulated time. */
  afford(seconds: number, rate: number): number {
    const { liveBound, statistics, frame } = this.simulation;
    const awake = liveBound - statistics.count + (frame.isDormant ? 0 : statistics.awakeCount);
    this.isWanted = seconds > SHORT_FRAME && awake > FEW_PARTICLES;
    const affordable = this.isWanted ? (OWN_SHARE * seconds) / (rate * (this.cost ?? Infinity)) : Infinity;
    return Math.min(seconds, Math.max(affordable, SHORT_FRAME), LONGEST_FRAME);
  }

  /** Submits a frame of simulated `seconds`. While frames are long, it times the GPU between two fences. */
  time(seconds: number, submit: () => void): void {
    if (!this.isWanted || this.isTiming) return submit();
    const { device } = this.simulation.buffers;
    const fence = (): Promise<number> => device.queue.onSubmittedWorkDone().then(() => performance.now() / 1000);
    const before = fence();
    submit();
    this.isTiming = true;
    void pollUntilAsync(device, Promise.all([before, fence()]))
      .then(([start, end]) => {
        const cost = (end - start) / seconds;
        this.cost = cost + (1 - SMOOTHING) * ((this.cost ?? cost) - cost);
      })
      .catch(() => undefined)
      .finally(() => (this.isTiming = false));
  }
}
