import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsCharacterController } from "@babylonjs/core/Physics/v2/characterController.js";
import { SiltError } from "../../errors.js";
import { bodyOfCharacter } from "../../internals/physics.js";
import { Walker } from "../../physics/characters/walker.js";
import { refuse } from "../input/check.js";
import { BaseComponent, live, type Component, type Live } from "./component.js";
import type { WorldContext } from "./context.js";
import { inRange, type Kind } from "./kind.js";

export interface CharacterOptions {
  /** In kg. Default: the controller's `characterMass`, or 70 if that is 0. */
  mass?: number;
}

/** A character controller that stands on granular material and wades in liquid. */
export interface Character extends Omit<Component, "toJSON">, Required<CharacterOptions> {
  /** What it was made from. */
  readonly controller: PhysicsCharacterController;
  /** The share of its height that is under liquid, from 0 to 1. It never waits. */
  readonly immersion: number;
}

type Options = Required<CharacterOptions>;

const USUAL_MASS = 70;

/** It is not in the registry, since a controller has no JSON. */
export const CHARACTER: Kind<Options, Live<CharacterComponent>> = {
  type: "character",
  call: "addCharacter",
  options: () => ({ mass: { check: inRange(0.001, 1e6), default: USUAL_MASS } }),
  create: (context, options, controller) =>
    live(new CharacterComponent(context, controller as PhysicsCharacterController, options)),
};

/** A controller can walk in one world at a time. */
const inUse = new WeakSet<PhysicsCharacterController>();

class CharacterComponent extends BaseComponent<Options> {
  private readonly walker: Walker;
  private restore?: () => void;

  constructor(
    context: WorldContext,
    readonly controller: PhysicsCharacterController,
    options: unknown,
  ) {
    super(context, CHARACTER, options);
    const body = typeof controller?.integrate === "function" ? bodyOfCharacter(controller) : undefined;
    if (!body || body.isDisposed || body.transformNode.getScene() !== context.scene) {
      refuse("controller", controller, "a PhysicsCharacterController of this scene, that has not been disposed");
    }
    if (inUse.has(controller)) {
      throw new SiltError("invalid-option", "controller is already a character. Dispose that one first.");
    }
    if ((options as CharacterOptions).mass === undefined) this.options.mass = controller.characterMass || USUAL_MASS;

    this.walker = new Walker(controller, body, live<CharacterComponent>(this), context.simulation, context.colliders);
    context.bodyColliders.replacements.set(this, new Set([body.transformNode]));
    this.intercept();
    this.attach(body.transformNode);
  }

  get immersion(): number {
    return this.walker.immersion;
  }

  override update(): void {
    this.walker.update();
    this.walker.feel();
  }

  override dispose(): void {
    if (!this.restore) return;
    this.restore();
    this.restore = undefined;
    this.walker.dispose();
    this.context.bodyColliders.replacements.delete(this);
    super.dispose();
  }

  /** Wraps the two methods by which a controller moves. */
  private intercept(): void {
    const { controller, walker } = this;
    const own = Object.getOwnPropertyDescriptors(controller);
    const integrate = controller.integrate.bind(controller);
    const moveWithCollisions = controller.moveWithCollisions.bind(controller);
    controller.integrate = (seconds, support, gravity) => {
      if (!this.enabled) return integrate(seconds, support, gravity);
      walker.move(controller.getVelocity().clone(), seconds, (velocity) => {
        controller.setVelocity(velocity);
        integrate(seconds, support, gravity);
      });
    };
    controller.moveWithCollisions = (displacement: Vector3) => {
      const seconds = this.context.scene.deltaTime / 1000;
      if (!this.enabled || !(seconds > 0)) return moveWithCollisions(displacement);
      walker.move(displacement.scale(1 / seconds), seconds, (velocity) => moveWithCollisions(velocity.scale(seconds)));
    };
    inUse.add(controller);
    this.restore = () => {
      inUse.delete(controller);
      for (const name of ["integrate", "moveWithCollisions"] as const) {
        if (name in own) Object.defineProperty(controller, name, own[name]);
        else Reflect.deleteProperty(controller, name);
      }
    };
  }
}
