import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { BODY_REPORT } from "#shaders/simulation/report.wgsl";
import type { Table } from "../../gpu/table.js";
import { MAX_FRAMES_IN_FLIGHT } from "../../simulation/readback/reports.js";
import { Motion } from "../bodies/pose.js";

/** Seconds. The engine's body is steered to close its distance from the proxy in this time. */
const STEERING_TIME = 1 / 30;

/** What is expected of one frame, kept until its report arrives. */
class Forecast {
  frameNumber = -1;
  seconds = 0;
  readonly leadChange = new Motion();
  readonly supportNormal = new Vector3();
}

const offset = new Motion();

/** Steers a body towards its proxy, by extrapolating the last report over the frames that are still in flight. */
export class Steering {
  /** How far the proxy was ahead, in velocity and in pose, at the end of the last frame reported. */
  readonly lead = new Motion();
  readonly offset = new Motion();
  private readonly forecasts = Array.from({ length: MAX_FRAMES_IN_FLIGHT }, () => new Forecast());

  constructor(public reportedFrame: number) {}

  receive(frameNumber: number, report: Table<typeof BODY_REPORT>, spacing: number): void {
    this.reportedFrame = frameNumber;
    report.getVector("lead.linear", this.lead.linear, spacing);
    report.getVector("lead.angular", this.lead.angular);
    report.getVector("offset.linear", this.offset.linear, spacing);
    report.getVector("offset.angular", this.offset.angular);
  }

  forecast(frameNumber: number, seconds: number, leadChange: Motion, supportNormal: Vector3): void {
    const forecast = this.forecasts[frameNumber % this.forecasts.length];
    forecast.frameNumber = frameNumber;
    forecast.seconds = seconds;
    forecast.leadChange.copyFrom(leadChange);
    forecast.supportNormal.copyFrom(supportNormal);
  }

  /** The change of velocity that sends the body to where the proxy should have got to by this frame. */
  correction(frameNumber: number, seconds: number, result: Motion): Motion {
    const lead = result.copyFrom(this.lead);
    offset.copyFrom(this.offset);
    for (let frame = this.reportedFrame + 1; frame < frameNumber; frame++) {
      const forecast = this.forecasts[frame % this.forecasts.length];
      if (forecast.frameNumber !== frame) continue;
      lead.add(forecast.leadChange, 1);
      // The proxy can fall back to the support that the body is on, and no further.
      const normal = forecast.supportNormal;
      const room = Math.max(Vector3.Dot(offset.linear, normal), 0);
      normal.scaleAndAddToRef(Math.max(-room / forecast.seconds - Vector3.Dot(lead.linear, normal), 0), lead.linear);
      offset.add(lead, forecast.seconds);
    }
    return lead.add(offset, 1 / Math.max(STEERING_TIME, 2 * seconds));
  }
}
