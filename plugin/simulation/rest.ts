import type { Buffers } from "../gpu/buffers.js";
import { Table, type Vec3 } from "../gpu/table.js";
import { Bounds } from "./bounds.js";
import { ALARM, CONTACT_REACH, MAX_ALARMS } from "./layouts.js";
import { AXES, vec3, type Space } from "./space.js";

/** An influence is this many numbers: its mark, and the least and the greatest corner of its box. */
export const INFLUENCE_LENGTH = 7;

/** A liquid is calm when its RMS speed is an eighth of that at which one particle counts as still: 8 mm/s at 2 cm. */
const CALM_AGITATION = 1 / 64;
const AGITATION_TIME = 1;

const FAR = 1e30;
export const EVERYWHERE = new Bounds().addPoint(vec3(), FAR);

export interface RestState {
  readonly agitation: number;
  /** Those of the last frame. */
  readonly influences: number[];
}

const box = new Bounds();
const corner = vec3();

/** The influences of one frame. */
class Influences {
  readonly numbers: number[] = [];
  length = 0;

  add(mark: number, { min, max }: Bounds): void {
    this.numbers[this.length++] = mark;
    this.addCorner(min);
    this.addCorner(max);
  }

  /** The search starts at `likely`, since most keep their places from frame to frame. */
  has(mark: number, likely: number): boolean {
    for (let step = 0; step < this.length; step += INFLUENCE_LENGTH) {
      if (this.numbers[(likely + step) % this.length] === mark) return true;
    }
    return false;
  }

  boxAt(start: number, result: Bounds): Bounds {
    for (let axis = 0; axis < 3; axis++) {
      result.min[AXES[axis]] = this.numbers[start + 1 + axis];
      result.max[AXES[axis]] = this.numbers[start + 4 + axis];
    }
    return result;
  }

  private addCorner({ x, y, z }: Vec3): void {
    this.numbers[this.length++] = x;
    this.numbers[this.length++] = y;
    this.numbers[this.length++] = z;
  }
}

/**
 * Tells resting material when to wake. All that acts on it is listed for every frame as an influence: a box, and a
 * mark that changes when the influence does. Wherever one has come or gone since the last frame, an alarm is raised.
 */
export class Rest {
  alarmCount = 0;
  /** The last frame in which anything was born or alarmed, and the last that ended with no particle restless. */
  private disturbedFrame = 0;
  private stillFrame = -1;
  private agitation = 0;
  private present = new Influences();
  private past = new Influences();
  private readonly alarms = Array.from({ length: MAX_ALARMS }, () => new Bounds());
  private readonly table = new Table(ALARM, MAX_ALARMS);

  constructor(private readonly space: Space) {}

  /** Whether all the material is known to be at rest. */
  get isDormant(): boolean {
    return this.stillFrame >= this.disturbedFrame && this.agitation < CALM_AGITATION;
  }

  disturb(frameNumber: number): void {
    this.disturbedFrame = frameNumber;
  }

  noteReport(frameNumber: number, restlessCount: number): void {
    this.stillFrame = restlessCount === 0 ? frameNumber : -1;
  }

  /** Waves pause as they turn, so a liquid's agitation is remembered for a while. */
  observe(agitation: number, seconds: number): void {
    this.agitation = Math.max(agitation, this.agitation * Math.exp(-seconds / AGITATION_TIME));
  }

  reset(frameNumber: number): void {
    this.disturb(frameNumber);
    this.agitation = 0;
  }

  /** Starts a list. */
  begin(): void {
    this.present.length = 0;
  }

  /** What is `isFleeting` is left out of a save, and so wakes the material after a load. */
  add(mark: number, bounds: Bounds, isFleeting = false): void {
    this.present.add(isFleeting ? ~mark : mark, bounds);
  }

  /** Ends the list, and raises its alarms for material that lies within `extent`. */
  raiseAlarms(extent: Bounds, down: Vec3): void {
    const { present, past } = this;
    this.alarmCount = 0;
    this.raiseForMissing(present, past, extent, down);
    this.raiseForMissing(past, present, extent, down);
    this.past = present;
    this.present = past;
  }

  upload(buffers: Buffers): void {
    for (let i = 0; i < this.alarmCount; i++) {
      this.space.setPoint(this.table.row(i), "low", this.alarms[i].min);
      this.space.setPoint(this.table, "high", this.alarms[i].max);
    }
    buffers.upload("alarms", this.table, this.alarmCount);
  }

  save(): RestState {
    const { numbers, length } = this.past;
    const influences = numbers.filter((_, i) => i < length && numbers[i - (i % INFLUENCE_LENGTH)] >= 0);
    return { agitation: this.agitation, influences };
  }

  load({ agitation, influences }: RestState): void {
    this.agitation = agitation;
    influences.forEach((number, i) => (this.past.numbers[i] = number));
    this.past.length = influences.length;
  }

  private raiseForMissing(list: Influences, other: Influences, extent: Bounds, down: Vec3): void {
    const height = extent.sizeAlong(down);
    for (let start = 0; start < list.length; start += INFLUENCE_LENGTH) {
      if (other.has(list.numbers[start], start)) continue;
      if (
        !list
          .boxAt(start, box)
          .inflate(CONTACT_REACH * this.space.spacing)
          .overlaps(extent)
      )
        continue;
      // Whatever lies above may be resting on it.
      for (const axis of AXES) corner[axis] = (down[axis] < 0 ? box.max : box.min)[axis] - height * down[axis];
      this.raise(box.addPoint(corner));
    }
  }

  /** With no room for another, the nearest grows to cover it. */
  private raise(bounds: Bounds): void {
    if (this.alarmCount < MAX_ALARMS) return void this.alarms[this.alarmCount++].clear().add(bounds);
    let nearest = this.alarms[0];
    for (const alarm of this.alarms) if (separation(alarm, bounds) < separation(nearest, bounds)) nearest = alarm;
    nearest.add(bounds);
  }
}

function separation(a: Bounds, b: Bounds): number {
  let sum = 0;
  for (const axis of AXES) sum += Math.abs(a.min[axis] - b.min[axis]) + Math.abs(a.max[axis] - b.max[axis]);
  return sum;
}
