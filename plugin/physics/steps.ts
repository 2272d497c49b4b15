import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { checkPhysicsMembers } from "../internals/members.js";
import { hasFixedStep, interceptSteps } from "../internals/physics.js";
import { physicsOf } from "./bodies/engine.js";

/** Makes the physics engine cover some time, in one step or in several. */
export type Advance = (seconds: number) => void;

/** Follows each step of a scene's physics engine, whether Silt asked for it or the app takes it by hand. */
export class EngineSteps {
  private engine?: PhysicsEngine;
  private restore?: () => void;
  private beforeStep?: (seconds: number) => void;

  /** `onManualStep` is called in place of a step that the app takes by hand, with a way to take it. */
  constructor(
    private readonly scene: Scene,
    private readonly onManualStep: (seconds: number, advance: Advance) => void,
  ) {
    this.watch();
  }

  /** The length of a step, if each frame is one step of a fixed length. */
  get fixedFrame(): number | undefined {
    const engine = this.watch();
    const isFixed = engine && hasFixedStep(engine) && engine.getSubTimeStep() === 0;
    // An app may stop its physics with a step of zero, and start it again from a callback.
    return (isFixed && engine.getTimeStep()) || undefined;
  }

  /** Finds the engine, which the app may enable or replace at any time. */
  watch(): PhysicsEngine | undefined {
    const engine = physicsOf(this.scene);
    if (engine === this.engine) return engine;
    if (engine) checkPhysicsMembers(engine);
    this.dispose();
    this.engine = engine;
    this.restore =
      engine &&
      interceptSteps(engine, (seconds, step) => {
        const take: Advance = (length) => {
          this.beforeStep?.(length);
          step(length);
        };
        if (this.beforeStep) take(seconds);
        else this.onManualStep(seconds, take);
      });
    return engine;
  }

  /** Advances the engine by about `seconds`, and calls `beforeStep` with the length of each step. Returns their sum. */
  run(seconds: number, advance: Advance, beforeStep: (seconds: number) => void): number {
    const { fixedFrame, engine } = this;
    // A fixed step is scaled while the app's callbacks run, since Babylon turns forces into impulses by it.
    let [own, scaled, elapsed] = [fixedFrame, seconds, 0];
    const isChanged = (): boolean => engine!.getTimeStep() !== scaled;
    if (fixedFrame) engine!.setTimeStep(scaled);
    this.beforeStep = (asked) => {
      if (fixedFrame && isChanged()) {
        own = engine!.getTimeStep();
        engine!.setTimeStep((scaled = (own * seconds) / fixedFrame));
      }
      const length = hasFixedStep(engine!) ? engine!.getTimeStep() : asked;
      elapsed += length;
      if (length > 0) beforeStep(length);
    };
    try {
      advance(seconds);
    } finally {
      this.beforeStep = undefined;
      if (fixedFrame && !isChanged()) engine!.setTimeStep(own);
    }
    return engine ? elapsed : seconds;
  }

  dispose(): void {
    this.restore?.();
  }
}
