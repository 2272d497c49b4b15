import type { Scene } from "@babylonjs/core/scene.js";
import { onBeforeDrawing } from "../internals/frames.js";
import { advancePhysics, interceptPhysics } from "../internals/physics.js";
import { EngineSteps, type Advance } from "./steps.js";

/** What the clock needs of a world. */
export interface ClockMember {
  /** Simulated seconds for each real second, as the user wants it. */
  readonly rate: number;
  /** Catches up with the GPU. Returns the most time that the world can simulate now; Infinity if it is empty. */
  prepare(): number;
  /** The real time that it can afford to simulate, of a live frame that lasted `seconds`. */
  afford(seconds: number): number;
  /** Whether the physics engine is to slow down, if the world can cover only this share of a frame. */
  holdsBack(share: number): boolean;
  /** Called before each step of the physics engine. */
  push(seconds: number): void;
  /** Called after the last of them in a frame. */
  release(): void;
  /** Simulates the time that has passed, up to `most`. `isCoupled` is false if the physics engine covered some other time. */
  advance(seconds: number, most: number, isCoupled: boolean, isLive: boolean): void;
  /** Tells it what share of the `seconds` that a live frame asked for was simulated. */
  noteTimeRatio(share: number, seconds: number): void;
}

const clocks = new WeakMap<Scene, Clock>();

/**
 * Keeps a scene's physics engine and its worlds at the same time. Forces between them mean nothing otherwise: if
 * the water paused and the boat did not, the boat would sink.
 */
export class Clock {
  /** Each with the most time that it can cover in this frame. */
  private readonly members = new Map<ClockMember, number>();
  private readonly steps: EngineSteps;
  private readonly stoppers: (() => void)[];
  /** The members that the physics engine is being stepped for, and the rate of the fastest. */
  private stepping: ClockMember[] = [];
  private leadingRate = 0;
  private isPending = false;
  private elapsed = 0;
  /** Whether the app has been stepping the physics engine by hand. */
  private isManual = false;
  private hasTicked = false;
  private holds = 0;
  /** Whether the task that holds the clock has stepped it. */
  private isDriven = false;
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(private readonly scene: Scene) {
    this.steps = new EngineSteps(scene, (seconds, advance) => this.tick(seconds, advance, true));
    this.stoppers = [
      interceptPhysics(scene, (seconds) => this.tick(seconds, this.advanceScene, !scene.physicsEnabled)),
      onBeforeDrawing(scene, () => this.beforeDrawing()),
    ];
  }

  static Join(scene: Scene, member: ClockMember): Clock {
    const clock = clocks.get(scene) ?? new Clock(scene);
    clocks.set(scene, clock);
    clock.members.set(member, Infinity);
    return clock;
  }

  get isHeld(): boolean {
    return this.holds > 0;
  }

  leave(member: ClockMember): void {
    this.members.delete(member);
    if (this.members.size > 0) return;
    clocks.delete(this.scene);
    this.steps.dispose();
    for (const stop of this.stoppers) stop();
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
      this.isDriven &&= this.holds > 0;
    }
  }

  /** Advances the physics engine and one prepared member, whatever its rate. */
  step(member: ClockMember, seconds: number): void {
    this.finish();
    this.isDriven = true;
    this.stepPhysics([member], seconds, this.scene.physicsEnabled || this.isManual ? this.advanceScene : undefined);
    if (this.members.has(member)) member.advance(this.elapsed, Infinity, this.stepping.includes(member), false);
  }

  private readonly advanceScene: Advance = (seconds) => advancePhysics(this.scene, seconds);

  /** Without `advance`, only the material goes on. */
  private tick(frameSeconds: number, advance: Advance | undefined, isManual: boolean): void {
    const { members } = this;
    this.finish();
    this.hasTicked = true;
    this.isManual = isManual;
    const wanted = (advance && this.steps.fixedFrame) ?? frameSeconds;
    // An app that counts its steps must get each of them whole.
    const canSlow = !isManual && !this.scene.getEngine().isDeterministicLockStep();
    if (this.holds > 0) {
      const all = [...members.keys()];
      const seconds = wanted * Math.max(...all.map(({ rate }) => rate));
      const waits = this.isDriven || (canSlow && all.some((member) => member.holdsBack(0)));
      if (!waits && seconds > 0) this.stepPhysics([], seconds, advance);
      return;
    }

    let granted = 1;
    const shares = new Map<ClockMember, number>();
    this.leadingRate = 0;
    for (const member of members.keys()) {
      const limit = member.prepare();
      const isLimited = member.rate * wanted > 0 && limit < Infinity;
      const share = isLimited ? Math.min(member.afford(wanted), limit / member.rate) / wanted : 1;
      if (canSlow && member.holdsBack(share)) granted = Math.min(granted, share);
      shares.set(member, share);
      this.leadingRate = Math.max(this.leadingRate, member.rate);
    }
    for (const [member, share] of shares) {
      member.noteTimeRatio(Math.min(share, granted), wanted);
      if (members.has(member)) members.set(member, share < granted ? share * wanted * member.rate : Infinity);
    }
    const seconds = wanted * granted * this.leadingRate;
    if (seconds === 0) return;

    const leaders = [...members.keys()].filter((member) => member.rate === this.leadingRate);
    this.stepPhysics(leaders, seconds, advance);
    this.isPending = true;
  }

  private stepPhysics(members: ClockMember[], seconds: number, advance: Advance | undefined): void {
    this.stepping = advance ? members : [];
    this.elapsed = seconds;
    if (!advance) return;
    try {
      this.elapsed = this.steps.run(seconds, advance, this.push);
    } finally {
      // Last in, first out: two worlds may have put ballast on one body.
      for (const member of members.toReversed()) member.release();
    }
  }

  private readonly push = (seconds: number): void => {
    for (const member of this.stepping) if (this.members.has(member)) member.push(seconds);
  };

  private beforeDrawing(): void {
    const { scene } = this;
    if (!this.steps.watch()) this.isManual = false;
    // Nothing steps the physics engine, but the material goes on.
    if (!this.hasTicked && !scene.physicsEnabled && !this.isManual)
      this.tick(
        scene.useConstantAnimationDeltaTime ? 0.016 : scene.getEngine().getDeltaTime() / 1000,
        undefined,
        false,
      );
    this.finish();
    this.hasTicked = false;
  }

  private finish(): void {
    if (!this.isPending) return;
    this.isPending = false;
    for (const [member, most] of this.members)
      member.advance((this.elapsed * member.rate) / this.leadingRate, most, this.stepping.includes(member), true);
  }
}
