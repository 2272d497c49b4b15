import type { Scene } from "@babylonjs/core/scene.js";
import { advancePhysics, hasFixedStep, interceptPhysics } from "../internals/physics.js";
import { physicsOf } from "./bodies/engine.js";

/** A frame covers no more real time than this. On a slower device time slows down, and frames get no heavier. */
const LONGEST_FRAME = 1 / 28;
/** Babylon clamps a physics step to this many seconds. */
const LONGEST_PHYSICS_STEP = 0.1;

/** What the clock needs of a world. */
export interface ClockMember {
  /** Simulated seconds for each real second, as the user wants it. */
  readonly rate: number;
  /** The share of each live frame that its budget allows it. */
  readonly speedShare: number;
  /** Catches up with the GPU. Returns the most time that the world can simulate now; Infinity if it is empty. */
  prepare(): number;
  /** Called before each step of the physics engine. */
  push(seconds: number): void;
  /** Called after the last of them in a frame. */
  release(): void;
  /** Simulates the time that has passed. `isCoupled` is false if the physics engine covered some other time. */
  advance(seconds: number, isCoupled: boolean, isLive: boolean): void;
  /** Tells it what share of the `seconds` that a live frame asked for was simulated. */
  noteTimeRatio(share: number, seconds: number): void;
}

const clocks = new WeakMap<Scene, Clock>();

/**
 * Keeps a scene's physics engine and its worlds at the same time. Forces between them mean nothing otherwise: if
 * the water paused and the boat did not, the boat would sink.
 */
export class Clock {
  private readonly members = new Set<ClockMember>();
  private readonly release: () => void;
  /** The members that the physics engine is being stepped for, and the rate of the fastest. */
  private stepping: ClockMember[] = [];
  private leadingRate = 0;
  private isPending = false;
  private elapsed = 0;
  private stepSeconds = 0;
  private hasTicked = false;
  private isRendering = false;
  private holds = 0;
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(private readonly scene: Scene) {
    const restore = interceptPhysics(scene, (seconds) => this.tick(seconds, true));
    const observers = [
      scene.onBeforeRenderObservable.add(() => (this.isRendering = true)),
      // This comes after the app's own work for the frame, and before anything is drawn.
      scene.onBeforeRenderTargetsRenderObservable.add(() => this.beforeDrawing()),
    ];
    this.release = () => {
      restore();
      for (const observer of observers) observer.remove(true);
    };
  }

  static Join(scene: Scene, member: ClockMember): Clock {
    const clock = clocks.get(scene) ?? new Clock(scene);
    clocks.set(scene, clock);
    clock.members.add(member);
    return clock;
  }

  get isHeld(): boolean {
    return this.holds > 0;
  }

  leave(member: ClockMember): void {
    this.members.delete(member);
    if (this.members.size > 0) return;
    clocks.delete(this.scene);
    this.release();
  }

  /** Runs a task that advances time itself, with `step`. Tasks are queued, and live frames do not step meanwhile. */
  async holdAsync(task: () => Promise<void>): Promise<void> {
    this.holds++;
    const turn = this.queue.then(task);
    this.queue = turn.catch(() => undefined);
    try {
      await turn;
    } finally {
      this.holds--;
    }
  }

  /** Advances the physics engine and one prepared member, whatever its rate. */
  step(member: ClockMember, seconds: number): void {
    this.finish();
    this.stepPhysics([member], seconds, this.scene.physicsEnabled);
    if (this.members.has(member)) member.advance(this.elapsed, this.stepping.includes(member), false);
  }

  private tick(frameSeconds: number, withPhysics: boolean): void {
    this.finish();
    this.hasTicked = true;
    if (this.holds > 0) return;

    const engine = physicsOf(this.scene);
    const isFixed = withPhysics && engine && hasFixedStep(engine) && engine.getSubTimeStep() === 0;
    const wanted = isFixed ? engine.getTimeStep() : frameSeconds;
    let granted = wanted;
    this.leadingRate = 0;
    for (const member of this.members) {
      const limit = member.prepare();
      const allowed = member.speedShare * Math.min(wanted, LONGEST_FRAME);
      if (member.rate > 0 && limit < Infinity) granted = Math.min(granted, allowed, limit / member.rate);
      this.leadingRate = Math.max(this.leadingRate, member.rate);
    }
    for (const member of this.members) member.noteTimeRatio(wanted > 0 ? granted / wanted : 1, wanted);
    if (granted * this.leadingRate === 0) return;

    const leaders = [...this.members].filter((member) => member.rate === this.leadingRate);
    this.stepPhysics(leaders, granted * this.leadingRate, withPhysics);
    this.isPending = true;
  }

  private stepPhysics(members: ClockMember[], seconds: number, withPhysics: boolean): void {
    this.stepping = withPhysics ? members : [];
    this.elapsed = seconds;
    if (!withPhysics) return;
    const engine = physicsOf(this.scene);
    if (!engine) return advancePhysics(this.scene, seconds);

    const timeStep = engine.getTimeStep();
    const subStep = engine.getSubTimeStep() / 1000;
    const isFixed = hasFixedStep(engine);
    if (isFixed && subStep === 0) engine.setTimeStep(seconds);
    this.stepSeconds = isFixed ? engine.getTimeStep() : Math.min(subStep || seconds, LONGEST_PHYSICS_STEP);
    this.elapsed = 0;
    const observer = this.scene.onBeforePhysicsObservable.add(this.beforePhysicsStep);
    try {
      advancePhysics(this.scene, seconds);
    } finally {
      observer.remove();
      // Last in, first out: two worlds may have put ballast on one body.
      for (const member of members.toReversed()) member.release();
      if (isFixed) engine.setTimeStep(timeStep);
    }
  }

  private readonly beforePhysicsStep = (): void => {
    this.elapsed += this.stepSeconds;
    for (const member of this.stepping) if (this.members.has(member)) member.push(this.stepSeconds);
  };

  private beforeDrawing(): void {
    if (!this.isRendering) return;
    this.isRendering = false;
    // The scene did not ask for physics in this frame, but the material goes on.
    if (!this.hasTicked && !this.scene.physicsEnabled) {
      this.tick(this.scene.useConstantAnimationDeltaTime ? 0.016 : this.scene.getEngine().getDeltaTime() / 1000, false);
    }
    this.finish();
    this.hasTicked = false;
  }

  private finish(): void {
    if (!this.isPending) return;
    this.isPending = false;
    for (const member of this.members) {
      member.advance((this.elapsed * member.rate) / this.leadingRate, this.stepping.includes(member), true);
    }
  }
}
