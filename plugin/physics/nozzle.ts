import { Vector3, type Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { BORN, REFUSED } from "#shaders/simulation/include/counters.wgsl";
import type { Bounds } from "../math/bounds.js";
import type { Host } from "../simulation/extensions/extension.js";
import type { Settings } from "../simulation/particles/settings.js";
import type { ParticleSource } from "../simulation/particles/source.js";
import { spawnBatchFor, type InitialScalars, type SpawnKind, type Spawns } from "../simulation/particles/spawns.js";
import type { Account } from "../simulation/readback/counters.js";
import type { Frame } from "../simulation/time/frame.js";
import { Mover } from "./bodies/mover.js";

/**
 * The greatest sideways speed of a new particle, as a share of the nozzle's. It keeps a stream from looking like
 * straight lines.
 */
const SPREAD = 0.02;
/**
 * In spacings: how far the disc's rim turns for each layer of particles. A stream that kept its square lattice would
 * spread over a floor in four arms.
 */
const TWIST = 0.4;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

const direction = new Vector3();
const across = new Vector3();
const along = new Vector3();
const position = new Vector3();
const velocity = new Vector3();
const gravity = new Vector3();

/** What a nozzle keeps from frame to frame. */
export interface NozzleState {
  readonly turn: number;
  readonly owed: number;
  readonly asked: number;
}

/**
 * Turns a flow through a moving disc into particles. The disc has holes one spacing apart, which emit in turn, so that
 * even a slow flow is a stream and not a stack of discs.
 */
export class Nozzle implements ParticleSource, SpawnKind {
  readonly pendingCount = 0;
  material = 0;
  wetness = 0;
  temperature: InitialScalars["temperature"];
  dye: InitialScalars["dye"];
  concentration = 0;
  speed = 0;
  /** The most particles that it may emit. */
  quota = Infinity;
  account!: Account;
  /** The number of spawns that it has requested. The GPU refuses those that are blocked. */
  private asked = 0;
  private discRadius = 0;
  /** The holes' coordinates, in spacings, in the order in which they emit. */
  private holes: [number, number][] = [];
  private turn = 0;
  /** The number of particles that were due before this frame began, including a fraction of one. */
  private owed = 1;
  private readonly mover: Mover;

  constructor(
    private readonly simulation: Pick<Host, "space" | "environment">,
    private readonly readMatrix: () => Matrix,
    private readonly isOpen: () => boolean,
  ) {
    this.mover = new Mover(readMatrix);
  }

  get radius(): number {
    return this.discRadius;
  }

  set radius(value: number) {
    this.discRadius = value;
    const count = Math.ceil(this.area);
    if (count !== this.holes.length) this.holes = drillHoles(count);
  }

  get isPouring(): boolean {
    return this.speed > 0 && !this.isSpent && this.isOpen();
  }

  /** Whether it has requested its whole quota. Spawns that turn out to have been refused do not count. */
  get isSpent(): boolean {
    return this.asked - this.account.total(REFUSED) >= this.quota;
  }

  get isEmpty(): boolean {
    return this.account.total(BORN) >= this.quota;
  }

  /** In spacings squared. */
  private get area(): number {
    return Math.PI * (this.discRadius / this.simulation.space.spacing) ** 2;
  }

  skip(): void {
    this.mover.forget();
    this.owed = Math.min(this.owed, 1);
  }

  cancel(): void {
    this.skip();
  }

  reset(): void {
    this.load({ turn: 0, owed: 1, asked: 0 });
  }

  save(): NozzleState {
    return { turn: this.turn, owed: this.owed, asked: this.asked };
  }

  load(state: NozzleState): void {
    ({ turn: this.turn, owed: this.owed, asked: this.asked } = state);
  }

  addPlaceTo(extent: Bounds): void {
    const place = this.mover.readMatrix().getTranslation();
    if (Number.isFinite(place.lengthSquared())) extent.addPoint(place, this.radius);
  }

  /** Catches up with its node, and adds the space that it passes through to `extent`. */
  locate(seconds: number, extent: Bounds): number {
    const { mover, radius } = this;
    mover.follow(seconds, this.simulation.space);
    if (Number.isFinite(mover.pose.position.lengthSquared()))
      extent.addPoint(mover.startPose.position, radius).addPoint(mover.pose.position, radius);
    return this.speed + mover.velocity.linear.length();
  }

  /** A particle is born at the first neighbour rebuild after it was due, advanced to where it would be by then. */
  emit(spawns: Spawns, { seconds, rebuilds }: Readonly<Frame>): void {
    const { mover, holes } = this;
    const { spacing } = this.simulation.space;
    const rate = (this.area * this.speed) / spacing;
    if (!Number.isFinite(mover.pose.position.lengthSquared())) return;
    this.aim();

    for (let rebuild = 0; rebuild < rebuilds; rebuild++) {
      const time = (rebuild * seconds) / rebuilds;
      for (; this.owed >= 1; this.owed--) {
        const age = Math.min((this.owed - 1) / rate, 2 * seconds);
        const twist = (TWIST * this.turn) / (holes.length * Math.max(this.radius / spacing, 1));
        const [u, v] = holes[this.turn++ % holes.length];
        const x = u * Math.cos(twist) - v * Math.sin(twist);
        const z = u * Math.sin(twist) + v * Math.cos(twist);
        direction.scaleToRef(this.speed, velocity);
        across.scaleAndAddToRef(SPREAD * this.speed * (2 * spawns.random.next() - 1), velocity);
        along.scaleAndAddToRef(SPREAD * this.speed * (2 * spawns.random.next() - 1), velocity);

        mover.velocity.linear.scaleAndAddToRef(time, position.copyFrom(mover.startPose.position));
        across.scaleAndAddToRef(x * spacing, position);
        along.scaleAndAddToRef(z * spacing, position);
        velocity.scaleAndAddToRef(age, position);
        gravity.scaleAndAddToRef((age * age) / 2, position);
        gravity.scaleAndAddToRef(age, velocity.addInPlace(mover.velocity.linear));
        // What a full world has no room for is not made up for later.
        if (!this.isSpent && spawns.add(position, velocity, this, rebuild, this.account.index)) this.asked++;
        else this.owed = (this.owed % 1) + 1;
      }
      this.owed += (rate * seconds) / rebuilds;
    }
  }

  /** Takes the direction from the matrix itself, so that a mirrored node still pours along its own −Y. */
  private aim(): void {
    Vector3.TransformNormalToRef(Vector3.DownReadOnly, this.readMatrix(), direction).normalize();
    Vector3.RightReadOnly.applyRotationQuaternionToRef(this.mover.pose.rotation, across);
    Vector3.CrossToRef(across, direction, along).normalize();
    Vector3.CrossToRef(direction, along, across);
    const { x, y, z } = this.simulation.environment.gravity;
    gravity.set(x, y, z);
  }
}

/** One layer of particles must fit in the world, and in one frame's births. */
export function maxNozzleRadius({ spacing, capacity }: Settings): number {
  return spacing * Math.max(Math.sqrt(spawnBatchFor(capacity) / Math.PI), 4);
}

/** The points of a square lattice nearest its centre, in an order that puts successive ones far apart. */
function drillHoles(count: number): [number, number][] {
  const reach = Math.ceil(Math.sqrt(count / Math.PI)) + 1;
  const points: [number, number][] = [];
  for (let x = -reach; x <= reach; x++) for (let z = -reach; z <= reach; z++) points.push([x, z]);
  const holes = points
    .sort((a, b) => Math.hypot(a[0] - 0.3, a[1] - 0.2) - Math.hypot(b[0] - 0.3, b[1] - 0.2))
    .slice(0, count);
  const [meanX, meanZ] = holes.reduce(([x, z], hole) => [x + hole[0] / count, z + hole[1] / count], [0, 0]);
  return holes
    .map(([x, z], i) => ({ hole: [x - meanX, z - meanZ] as [number, number], turn: (i * GOLDEN_RATIO) % 1 }))
    .sort((a, b) => a.turn - b.turn)
    .map(({ hole }) => hole);
}
