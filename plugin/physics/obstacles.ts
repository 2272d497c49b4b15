import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Table } from "../gpu/table.js";
import type { Bake } from "../simulation/bake.js";
import type { Bounds } from "../simulation/bounds.js";
import type { SentFrame } from "../simulation/reports.js";
import type { Simulation } from "../simulation/simulation.js";
import { Coupling } from "./coupling.js";
import type { Form } from "./form.js";
import type { Mover } from "./mover.js";
import type { Piece } from "./piece.js";

/** In spacings per second. A body that falls faster is taken to be falling for ever. */
const FALLING_AWAY = 500;
/** In spacings: room for a proxy to be ahead of its body. */
const PROXY_MARGIN = 2;
/** In spacings: a dynamic body that moves less does not wake the material. */
const TREMBLE = 0.02;

/** Seconds over which a force is averaged. Sound in the material makes it flutter. */
const FORCE_TIME = 0.1;

const force = new Vector3();

/** A mover that is near the material, and so has a place on the GPU. */
interface Seat {
  readonly mover: Mover;
  readonly slot: number;
  coupling?: Coupling;
  lastPass: number;
  /** The first frame in which the slot was this mover's. */
  readonly firstFrame: number;
  /** That of its last piece. */
  mark: number;
  isMeasured: boolean;
  readonly force: Vector3;
}

/** Every collider and drain of a world. It describes those near the material to the GPU, and couples their bodies. */
export class Obstacles {
  readonly pieces = new Set<Piece>();
  /** Forms that are no obstacle, but that time must wait for too. */
  readonly awaited = new Map<object, Form>();
  private readonly seats = new Map<Mover, Seat>();
  /** The last pass in which each mover was followed. */
  private readonly followed = new WeakMap<Mover, number>();
  private readonly bakes: Bake[] = [];
  private pass = 0;

  constructor(private readonly simulation: Simulation) {}

  /** Sends the GPU a little more of the meshes that it lacks. Returns whether it has every collider. */
  prepare(): boolean {
    const { bakes } = this;
    bakes.length = 0;
    for (const { form, owner } of this.pieces) {
      // Asking Havok whether a shape is enabled allocates.
      if ((form.shape && form.shape.kind !== "mesh") || !owner.enabled) continue;
      if (!form.shape) return false;
      bakes.push(form.shape.bake);
    }
    for (const { shape } of this.awaited.values()) if (!shape) return false;
    return this.simulation.boundaries.geometry.preload(bakes);
  }

  /** Waits until it is worth calling `prepare` again. */
  async progressAsync(): Promise<void> {
    const forms = [...this.awaited.values(), ...[...this.pieces].map((piece) => piece.form)];
    await Promise.all(forms.map((form) => form.readyAsync));
    await new Promise((resolve) => setTimeout(resolve));
  }

  readonly receive = ({ number: frameNumber, seconds, isDormant }: SentFrame, reports: Table): void => {
    const { space } = this.simulation;
    for (const seat of this.seats.values()) {
      if (frameNumber < seat.firstFrame) continue;
      seat.coupling?.receive(frameNumber, seconds, reports.row(1 + seat.slot), space);
      // Dormant material goes on pressing as it did.
      if (!seat.isMeasured || isDormant) continue;
      reports.row(1 + seat.slot).getVector("impulse.linear", force, (space.unitMass * space.metres) / seconds);
      Vector3.LerpToRef(force, seat.force, Math.exp(-seconds / FORCE_TIME), seat.force);
    }
  };

  /** Adds up the material's force on whatever carries some pieces. */
  addForceOn(pieces: readonly Piece[], total: Vector3): void {
    for (const carrier of new Set(pieces.map((piece) => piece.carrier))) {
      total.addInPlace(this.seats.get(carrier)?.force ?? Vector3.ZeroReadOnly);
    }
  }

  /** The measured forces, which material that is loaded asleep would not tell of: a mark, and then x, y and z. */
  saveForces(): number[][] {
    return [...this.seats.values()]
      .filter((seat) => seat.isMeasured)
      .map(({ mark, force }) => [mark, ...force.asArray()]);
  }

  loadForces(forces: readonly number[][]): void {
    for (const seat of this.seats.values())
      seat.force.fromArray(forces.find(([mark]) => mark === seat.mark) ?? [0, 0, 0, 0], 1);
  }

  /** Gives the bodies their impulses for one step of the physics engine. */
  push(seconds: number): void {
    for (const { mover, coupling } of this.seats.values()) {
      if (coupling && mover.body?.isDynamic) coupling.push(this.simulation.frameNumber, seconds);
    }
  }

  release(): void {
    for (const { coupling } of this.seats.values()) coupling?.release();
  }

  /**
   * Describes the last `seconds` of everything within `reach`.
   * `gravity` is the physics engine's; without it, bodies push the material and are not pushed back.
   */
  describe(seconds: number, reach: Bounds, gravity: Vector3 | undefined): void {
    const { boundaries, environment } = this.simulation;
    this.pass++;
    boundaries.begin(reach);
    environment.obstacles.clear();
    for (const piece of this.pieces) piece.wasInPlay = this.describePiece(piece, seconds, reach);

    for (const seat of this.seats.values()) {
      if (seat.lastPass === this.pass) this.describeSeat(seat, seconds, gravity);
      else this.unseat(seat);
    }
  }

  /** Drops what is known of how things were moving, for a world that has no particles to be swept. */
  forget(): void {
    this.pass++;
    for (const seat of this.seats.values()) this.unseat(seat);
  }

  private describePiece(piece: Piece, seconds: number, reach: Bounds): boolean {
    const { boundaries, environment, rest, space } = this.simulation;
    const { shape } = piece.form;
    if (!shape || !piece.owner.enabled) return false;

    const { carrier } = piece;
    const lastFollowed = this.followed.get(carrier);
    if (lastFollowed !== this.pass) {
      if (lastFollowed !== this.pass - 1) carrier.forget();
      carrier.follow(seconds, space);
      carrier.radius = 0;
      this.followed.set(carrier, this.pass);
    }
    if (!piece.place(carrier, seconds, TREMBLE * space.spacing)) return false;

    const coupling = this.seats.get(carrier)?.coupling;
    if (coupling) piece.sweep.inflate(PROXY_MARGIN * space.spacing + coupling.uncertainty(carrier.velocity));
    const isFallingAway = carrier.isDynamic && carrier.velocity.linear.length() > FALLING_AWAY * space.spacing;
    if (!isFallingAway) environment.obstacles.add(piece.sweep);
    if (!piece.sweep.overlaps(reach)) return false;

    const seat = this.seats.get(carrier) ?? this.seat(carrier);
    seat.lastPass = this.pass;
    seat.isMeasured ||= piece.owner.isMeasured ?? false;
    boundaries.addPart(seat.slot, shape, piece);
    seat.mark = piece.mark;
    rest.add(seat.mark, piece.sweep, carrier.isDynamic);
    return true;
  }

  private describeSeat(seat: Seat, seconds: number, gravity: Vector3 | undefined): void {
    const { mover } = seat;
    const { boundaries, rest, frameNumber } = this.simulation;
    if (!mover.body || !mover.isDynamic || !gravity) seat.coupling = undefined;
    else if (!seat.coupling || mover.hasJumped) seat.coupling = new Coupling(mover.body, mover.radius, frameNumber);

    if (gravity) seat.coupling?.describe(frameNumber, seconds, gravity, mover.velocityChange);
    boundaries.setBody(seat.slot, mover, seat.isMeasured, seat.coupling);
    if (seat.coupling) seat.coupling.isNew = false;
    if (seat.coupling?.isAstir) rest.disturb(frameNumber);
  }

  private seat(mover: Mover): Seat {
    const { boundaries, frameNumber } = this.simulation;
    const seat = {
      mover,
      slot: boundaries.takeSlot(),
      lastPass: 0,
      firstFrame: frameNumber,
      mark: 0,
      isMeasured: false,
      force: new Vector3(),
    };
    this.seats.set(mover, seat);
    return seat;
  }

  private unseat(seat: Seat): void {
    seat.coupling?.letGo();
    this.simulation.boundaries.releaseSlot(seat.slot);
    this.seats.delete(seat.mover);
  }
}
