import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Load, Simulation } from "../../simulation/simulation.js";
import type { Row } from "../constraints/row.js";
import { constrainLead, explain, keepToJoints } from "../constraints/solve.js";
import { BRAKING, type Coupling } from "./coupling.js";
import { WAKING_SHARE } from "./drive.js";
import { Impact, undersideOf } from "./impact.js";
import { steeringRate } from "./steering.js";

const force = new Vector3();
const center = new Vector3();

/** Dynamic bodies that are joined, or that touch, and so answer the material as one system, in one frame. */
export class Island {
  readonly members: Coupling[] = [];
  readonly rows: Row[] = [];
  private isLeftAsleep = false;
  private hasBegun = false;
  private isReleased = false;
  private impact?: Impact;
  private horizon = 0;

  constructor(
    private readonly simulation: Simulation,
    readonly frameNumber: number,
    readonly seconds: number,
  ) {}

  /** Whether a body that is not of the island holds it. */
  private get isAnchored(): boolean {
    return this.rows.some((row) => !row.b && (row.force !== 0 || row.isSoft));
  }

  /**
   * Works out what the joints and contacts did in the frame that the engine has just stepped, and how the proxies are
   * to move. `wasPushed` is false if the engine's bodies have not been followed through all of it.
   */
  describe(wasPushed: boolean): void {
    const { members, rows, seconds } = this;
    explain(rows, seconds);
    const isMounted = rows.some((row) => row.isLock && !row.b);
    const isTouched = members.some(({ drive }) => drive.isTouched);
    for (const member of members) {
      member.takeExternal(seconds, wasPushed && rows.length === 0);
      if (isMounted) member.brake(seconds);
      member.forecast(this.frameNumber, seconds, isTouched);
    }
  }

  /** Extrapolates its proxies' leads and offsets over its frame. */
  extrapolate(): void {
    const { members, rows, seconds } = this;
    if (members.filter(({ steering, drive }) => steering.advanceLead(this.frameNumber, drive)).length === 0) return;
    for (const { work, steering } of members) work.copyFrom(steering.lead);
    constrainLead(rows, seconds);
    for (const { work, steering } of members) steering.offset.add(steering.lead.copyFrom(work), seconds);
  }

  /** Starts to predict. The frames from `firstFrame` on are unreported, and last `horizon` with the next. */
  rewind(firstFrame: number, horizon: number): void {
    for (const { steering } of this.members) steering.rewind();
    this.horizon = horizon;
    this.impact = this.expectImpact(firstFrame, horizon);
  }

  /** Takes the model of an impact through a frame that has just been extrapolated. */
  followImpact(frameNumber: number): void {
    const [{ steering, mover }] = this.members;
    const forecast = this.impact && steering.forecastOf(frameNumber);
    if (!forecast) return;
    const { seconds, height, climb } = forecast;
    const lead = steering.lead.linear.y;
    const rise = height - mover.readEndCenter(center).y + steering.offset.linear.y - seconds * lead;
    this.impact!.advance(seconds, rise, climb + lead);
  }

  /** The weight that nothing else bears, and so the material may have to. */
  measureLoad(): Load {
    force.setAll(0);
    for (const { drive, body } of this.members) drive.fall.scaleAndAddToRef(body.mass, force);
    const weight = force.length();
    force.normalize();
    let load = weight;
    for (const row of this.rows) if (!row.b) load += row.force * row.first.linear.dot(force);
    if (load <= 0) return { weight: 0, area: 0 };
    const { area } = undersideOf(this.members.flatMap(({ outlines }) => outlines));
    return { weight: Math.min(load, weight), area };
  }

  /**
   * Gives the engine's bodies their impulses for one physics step. `release` must follow the frame's last step. If the
   * material misses that frame, the next one's steps count as part of it.
   */
  push(seconds: number): void {
    if (!this.hasBegun) this.begin(seconds);
    else if (this.isReleased && !this.isLeftAsleep) this.holdBack();
    this.hasBegun = true;
    for (const { body, drive } of this.members) {
      drive.stepSeconds = seconds;
      if (!this.isLeftAsleep && body.isDynamic) drive.push(seconds);
    }
    this.isReleased = false;
  }

  release(): void {
    this.isReleased = this.hasBegun;
    for (const { drive } of this.members) drive.release();
  }

  private begin(seconds: number): void {
    const { members } = this;
    this.steer(seconds);
    this.isLeftAsleep = this.isUndisturbed(seconds);
    const isChain = this.rows.some((row) => row.isLock && row.b);
    const chainMass = isChain ? Math.max(...members.map(({ drive, body }) => drive.load * body.mass)) : 0;
    for (const member of members) {
      if (this.isLeftAsleep || !member.body.isDynamic) continue;
      const isHeld = this.rows.some(({ a, b, force }) => force !== 0 && (a === member || b === member));
      member.drive.begin(seconds, member.correction.copyFrom(member.work), isHeld, chainMass, member.lever);
    }
  }

  /** Material that misses a frame stands still, and so do the bodies, as far as it bears them. */
  private holdBack(): void {
    const members = this.members.filter(({ body }) => body.isDynamic);
    const mass = members.reduce((total, { body }) => total + body.mass, 0);
    const borne = members.reduce((total, { body, drive }) => total + body.mass * drive.load, 0);
    for (const { drive, correction } of members) correction.add(drive.resume(Math.min(borne / mass, 1)), 1);
  }

  /** Sets each member's `work` to the change of velocity that sends it after its proxy. */
  private steer(seconds: number): void {
    const { members, impact, horizon } = this;
    const rate = steeringRate(seconds, horizon);
    let extra = 0;
    if (impact) {
      const { rise } = impact;
      const [{ steering, meanVelocity }] = members;
      impact.advance(seconds, steering.offset.linear.y, meanVelocity.linear.y + steering.lead.linear.y);
      extra = (impact.rise - rise) / seconds + rise * rate;
    }
    for (const member of members) {
      member.steering.correction(rate, member.work).linear.y += extra;
      member.isBraced = extra > 0;
    }
    keepToJoints(this.rows, members, seconds, horizon);
  }

  /** A model of the material, if the island falls freely and fast enough to need one. */
  private expectImpact(firstFrame: number, horizon: number): Impact | undefined {
    const { members, simulation } = this;
    const [{ steering, meanVelocity, drive, mover }] = members;
    const climb = steering.forecastOf(firstFrame - 1)?.climb ?? meanVelocity.linear.y;
    const fastest = -Math.min(climb + steering.reportedLead.linear.y, meanVelocity.linear.y);
    const mass = members.reduce((total, { body }) => total + body.mass, 0);
    const lift = members.reduce((total, { body, drive }) => total + body.mass * drive.estimate.linear.y, 0) / mass;
    const gravity = Math.max(-drive.fall.y, 0);
    const gain = 0.5 * Math.max(gravity - lift, 0) * horizon;
    if (this.isAnchored || fastest + gain < Impact.HarmlessSpeed(simulation, horizon)) return undefined;

    const impact = new Impact(simulation, mass, gravity, lift, horizon);
    const height = mover.readEndCenter(center).y;
    const rise = (steering.forecastOf(firstFrame)?.height ?? height) + steering.reportedOffset.linear.y - height;
    for (const { outlines, mover } of members) impact.addBody(outlines, mover.center.y, rise);
    return impact;
  }

  /** Whether the engine has put the island to sleep, and nothing that the material does need wake it. */
  private isUndisturbed(seconds: number): boolean {
    let scale = 0;
    force.setAll(0);
    for (const { body, drive, work, mover } of this.members) {
      if (!body.isDynamic || !body.isAsleep || !drive.isUnchanged) return false;
      if (work.sizeWithin(mover.radius) > BRAKING * Math.max(seconds, 1 / 60)) return false;
      drive.fall.scaleAndAddToRef(body.mass, force);
      drive.estimate.linear.scaleAndAddToRef(body.mass, force);
      scale += body.mass * (drive.fall.length() + drive.estimate.linear.length());
    }
    return this.isAnchored || force.length() <= (WAKING_SHARE / 6) * scale;
  }
}
