import type { BODY_REPORT } from "#shaders/simulation/report.wgsl";
import type { Table } from "../../gpu/table.js";
import { MAX_FRAMES_IN_FLIGHT } from "../../simulation/readback/reports.js";
import { Motion } from "../bodies/pose.js";
import type { Drive } from "./drive.js";

/**
 * The engine's body is steered to close its distance from the proxy in this many seconds, or in this share of the
 * unreported time if that is longer. Otherwise it would chase each error of a long extrapolation at great speed.
 */
const STEERING_TIME = 1 / 30;
const STEERING_SHARE = 0.8;

const scratch = new Motion();

/** What is expected of one frame, kept until its report arrives. */
export class Forecast {
  frameNumber = -1;
  seconds = 0;
  /** As in `Mover`. */
  haste = 1;
  /** What the lead would gain if the material caused the acceleration `estimate`, which the engine's body was given. */
  readonly leadChange = new Motion();
  readonly estimate = new Motion();
  /** The part of the engine's mean velocity that it had lost by the end, as in a collision. */
  readonly lost = new Motion();
  /** The engine's mean vertical velocity, and its centre's height at the start. */
  climb = 0;
  height = 0;
  /** Whether the CPU made the proxy move by itself, before the material had touched it. */
  isBraced = false;
}

/** Steers a body towards its proxy, by extrapolating the last report over the frames that are still in flight. */
export class Steering {
  /** Whether the proxy moved by itself, and how far it was ahead in velocity and in pose, as last reported. */
  isEngaged = false;
  readonly reportedLead = new Motion();
  readonly reportedOffset = new Motion();
  /** The same, extrapolated. */
  readonly lead = new Motion();
  readonly offset = new Motion();
  private willBeEngaged = false;
  private readonly forecasts: Forecast[] = [];

  constructor(public reportedFrame: number) {}

  receive(frameNumber: number, report: Table<typeof BODY_REPORT>, spacing: number): void {
    const { reportedLead, reportedOffset } = this;
    this.reportedFrame = frameNumber;
    this.isEngaged = report.get("isEngaged") !== 0;
    const forecast = this.forecastOf(frameNumber);
    // A body in material that lags goes at the material's pace.
    const pace = 1 / (forecast?.haste ?? 1);
    report.getVector("lead.linear", reportedLead.linear, pace * spacing);
    report.getVector("lead.angular", reportedLead.angular, pace);
    report.getVector("offset.linear", reportedOffset.linear, spacing);
    report.getVector("offset.angular", reportedOffset.angular);
    if (forecast && this.isEngaged) reportedLead.add(forecast.lost, 1);
  }

  /** A frame's forecast, to be filled in. */
  open(frameNumber: number): Forecast {
    const forecast = (this.forecasts[frameNumber % (MAX_FRAMES_IN_FLIGHT + 1)] ??= new Forecast());
    forecast.frameNumber = frameNumber;
    return forecast;
  }

  forecastOf(frameNumber: number): Forecast | undefined {
    const forecast = this.forecasts[frameNumber % (MAX_FRAMES_IN_FLIGHT + 1)] as Forecast | undefined;
    return forecast?.frameNumber === frameNumber ? forecast : undefined;
  }

  /** Starts to extrapolate from the last report. */
  rewind(): void {
    this.willBeEngaged = this.isEngaged;
    this.lead.copyFrom(this.reportedLead);
    this.offset.copyFrom(this.reportedOffset);
  }

  /**
   * Adds a frame's change to the lead, by the drive's newest estimate. Returns whether the proxy moves by
   * itself in that frame.
   */
  advanceLead(frameNumber: number, drive: Drive): boolean {
    const forecast = this.forecastOf(frameNumber);
    this.willBeEngaged ||= forecast?.isBraced ?? false;
    if (!forecast || !this.willBeEngaged) return this.willBeEngaged;
    const surprise = drive.withBallast(scratch.copyFrom(drive.estimate).add(forecast.estimate, -1));
    this.lead.add(forecast.leadChange, 1).add(surprise, forecast.seconds);
    return true;
  }

  /** The change of velocity that sends the body to where the proxy should have got to. */
  correction(rate: number, result: Motion): Motion {
    return result.copyFrom(this.lead).add(this.offset, rate);
  }
}

/** Per second, for a step of `seconds` that ends `horizon` after the last report. */
export function steeringRate(seconds: number, horizon: number): number {
  return 1 / Math.max(STEERING_TIME, 2 * seconds, STEERING_SHARE * horizon);
}
