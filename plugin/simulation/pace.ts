/** The furthest, in spacings, that the fastest particle should go in a substep, and between neighbour searches. */
const TRAVEL_PER_SUBSTEP = 0.4;
const TRAVEL_PER_ROUND = 1;
/** Speeds are known only some frames late. A particle that outruns them by this factor is held back. */
const SPEED_HEADROOM = 2;
/** The furthest that sound may go in a substep. The iterations carry pressure no faster. */
const SOUND_PER_SUBSTEP = 1.4;
/** The compression to aim for under the typical head, which is two thirds of the way down a column. */
const TARGET_COMPRESSION = 0.013;
/** Two substeps in a frame at 60 Hz. */
const MIN_SOUND_SPEED = SOUND_PER_SUBSTEP * 119.9;
/** Seconds over which the head is averaged. Sound rings in a column, and a sudden change of stiffness would jolt it. */
const HEAD_TIME = 0.3;
/** Stiffness stays put while the head is within this factor of what it was chosen for, so still material stays still. */
const HEAD_SLACK = 1.15;
/**
 * Granular material is as stiff as its substeps are short. At the usual pace it would give under a fast body and then
 * throw it back out. So such a body goes only this far in a substep, and the pace is kept up for a while after.
 */
const IMPACT_PER_SUBSTEP = 0.17;
const IMPACT_TIME = 0.2;
const MAX_SUBSTEPS = 64;

/** How one frame is divided. */
export interface Schedule {
  rounds: number;
  substepsPerRound: number;
}

/** What a pace remembers from frame to frame. */
export interface PaceState {
  readonly impactSpeed: number;
  readonly meanHead: number;
  readonly designHead: number;
}

/**
 * Chooses the time step from the material's speed and depth. Lengths are in spacings.
 * A head is pressure over density: gravity times depth, for material at rest.
 */
export class Pace {
  /** The speed to plan for. */
  speed = 0;
  private impactSpeed = 0;
  private meanHead = 0;
  private designHead = 0;

  /** The square of a liquid's speed of sound. */
  get stiffness(): number {
    return Math.max(this.designHead / TARGET_COMPRESSION, MIN_SOUND_SPEED ** 2);
  }

  /** Takes in what the GPU measured at the end of a frame that lasted `seconds`. */
  observeHead(head: number, seconds: number): void {
    this.meanHead += (head - this.meanHead) * (1 - Math.exp(-seconds / HEAD_TIME));
    this.designHead = Math.min(Math.max(this.designHead, this.meanHead / HEAD_SLACK), this.meanHead * HEAD_SLACK);
  }

  /** Prepares for a head that is certain to come, as under a column that has just been added. */
  expectHead(head: number): void {
    this.meanHead = Math.max(this.meanHead, head);
    this.designHead = Math.max(this.designHead, head);
  }

  /** Surface tension over mass sets the head inside the smallest drop, whose radius is about a spacing. */
  expectCapillarity(capillarity: number): void {
    this.expectHead(2 * capillarity);
  }

  /** Takes in the speed of the fastest dynamic body near granular material, for a frame of `seconds`. */
  expectImpact(speed: number, seconds: number): void {
    this.impactSpeed = Math.max(speed, this.impactSpeed * Math.exp(-seconds / IMPACT_TIME));
  }

  save(): PaceState {
    return { impactSpeed: this.impactSpeed, meanHead: this.meanHead, designHead: this.designHead };
  }

  load(state: PaceState): void {
    ({ impactSpeed: this.impactSpeed, meanHead: this.meanHead, designHead: this.designHead } = state);
  }

  reset(): void {
    this.speed = this.impactSpeed = this.meanHead = this.designHead = 0;
  }

  /** The most time that one frame can cover. Beyond it simulated time slows, and the work does not grow. */
  get longestFrame(): number {
    return MAX_SUBSTEPS / this.substepRate;
  }

  divide(seconds: number, schedule: Schedule): void {
    // An impact asks for more substeps, but is not worth slowing time for.
    const rate = Math.max(this.substepRate, Math.min(this.impactSpeed / IMPACT_PER_SUBSTEP, 3 * this.substepRate));
    const substeps = Math.min(Math.max(Math.ceil(seconds * rate), 1), MAX_SUBSTEPS);
    schedule.rounds = Math.min(Math.max(Math.ceil((seconds * this.speed) / TRAVEL_PER_ROUND), 1), substeps);
    schedule.substepsPerRound = Math.ceil(substeps / schedule.rounds);
  }

  speedLimit(roundSeconds: number): number {
    return (SPEED_HEADROOM * TRAVEL_PER_ROUND) / roundSeconds;
  }

  /** How far a particle can get in some time, whatever happens to it. */
  reach(seconds: number, frames: number): number {
    return SPEED_HEADROOM * (this.speed * seconds + TRAVEL_PER_ROUND) * frames;
  }

  private get substepRate(): number {
    return Math.max(this.speed / TRAVEL_PER_SUBSTEP, Math.sqrt(this.stiffness) / SOUND_PER_SUBSTEP);
  }
}
