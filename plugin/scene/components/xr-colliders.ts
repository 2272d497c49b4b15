import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { WebXRHandTracking } from "@babylonjs/core/XR/features/WebXRHandTracking.js";
import type { WebXRDefaultExperience } from "@babylonjs/core/XR/webXRDefaultExperience.js";
import type { WebXRInputSource } from "@babylonjs/core/XR/webXRInputSource.js";
import { fistInstance, handInstances } from "../../physics/colliders/hand-instances.js";
import type { ShapeInstance } from "../../physics/colliders/instance.js";
import { hasTriangles } from "../../physics/shapes/mesh-shapes.js";
import { refuse } from "../input/check.js";
import { COLLIDER, ColliderComponent } from "./collider.js";
import { BaseComponent, componentsOf, live, type Component, type Live } from "./component.js";
import type { WorldContext } from "./context.js";
import { inRange, type Kind } from "./kind.js";

export interface XRCollidersOptions {
  /** The force, in newtons, at which a controller vibrates fully. With 0 it never does. Default 40. */
  hapticForce?: number;
}

/** Keeps colliders for the controllers and hands of WebXR sessions, and for the meshes parented to their grips. */
export interface XRColliders extends Omit<Component, "toJSON">, Required<XRCollidersOptions> {
  /** The material's force on a controller or a hand and on what it holds, in newtons, in world space. It never waits. */
  forceOn(controller: WebXRInputSource): Vector3;
}

/** Milliseconds. Each pulse outlasts a frame, and the next replaces it. */
const PULSE = 50;
const LEAST_PULSE = 0.02;

/** The colliders of one controller or hand. */
interface Limb {
  instances: ShapeInstance[];
  /** The colliders made here for what it holds. The app's own are left as they are. */
  readonly tools: Map<Node, ColliderComponent>;
}

type Options = Required<XRCollidersOptions>;

/** It is not in the registry, since a session has no JSON. */
export const XR_COLLIDERS: Kind<Options, Live<XRCollidersComponent>> = {
  type: "xrColliders",
  call: "addXRColliders",
  options: () => ({ hapticForce: { check: inRange(0), default: 40 } }),
  create: (context, options, xr) => live(new XRCollidersComponent(context, xr as WebXRDefaultExperience, options)),
};

class XRCollidersComponent extends BaseComponent<Options> {
  readonly isMeasured = true;
  private readonly limbs = new Map<WebXRInputSource, Limb>();
  private lastTime = 0;

  constructor(
    context: WorldContext,
    private readonly xr: WebXRDefaultExperience,
    options: unknown,
  ) {
    super(context, XR_COLLIDERS, options);
    if (!Array.isArray(xr?.input?.controllers) || xr.baseExperience?.sessionManager?.scene !== context.scene) {
      refuse("xr", xr, "what this scene's createDefaultXRExperienceAsync gave, in a browser that has WebXR");
    }
    this.attach(undefined);
  }

  forceOn(controller: WebXRInputSource): Vector3 {
    if (!controller?.inputSource) refuse("controller", controller, "a WebXRInputSource");
    const force = Vector3.Zero();
    const limb = this.limbs.get(controller);
    if (!limb) return force;
    this.context.colliders.slots.addForceOn(limb.instances, force);
    for (const collider of this.collidersOn(controller.grip)) force.addInPlace(collider.force);
    return force;
  }

  override update(): void {
    const { time } = this.context.simulation;
    const controllers = this.enabled ? this.xr.input.controllers : [];
    for (const controller of this.limbs.keys()) if (!controllers.includes(controller)) this.remove(controller);
    for (const controller of controllers) {
      const limb = this.limbs.get(controller) ?? { instances: [], tools: new Map() };
      this.limbs.set(controller, limb);
      if (limb.instances.length === 0) limb.instances = this.createInstances(controller);
      this.updateTools(controller, limb);
      // While simulated time is stopped, the force is stale.
      if (time !== this.lastTime) this.vibrate(controller);
    }
    this.lastTime = time;
  }

  override dispose(): void {
    for (const controller of this.limbs.keys()) this.remove(controller);
    super.dispose();
  }

  private createInstances({ inputSource, uniqueId, grip }: WebXRInputSource): ShapeInstance[] {
    const { unitsPerMeter } = this.context.simulation.settings;
    const tracking = this.xr.baseExperience.featuresManager.getEnabledFeature("xr-hand-tracking") as
      WebXRHandTracking | undefined;
    const hand = tracking?.getHandByControllerId(uniqueId);
    const isFist = grip && !(tracking && inputSource.hand);
    const instances = hand
      ? handInstances(hand, this, unitsPerMeter)
      : isFist
        ? [fistInstance(grip, this, unitsPerMeter)]
        : [];
    for (const instance of instances) this.context.colliders.instances.add(instance);
    return instances;
  }

  private updateTools({ grip, motionController }: WebXRInputSource, { tools }: Limb): void {
    for (const [node, collider] of tools) {
      if (node.parent === grip) continue;
      collider.dispose();
      tools.delete(node);
    }
    for (const node of grip?.getChildren() ?? []) {
      if (tools.has(node) || node === motionController?.rootMesh || !(node instanceof TransformNode)) continue;
      if (this.collidersOn(node).length > 0 || ![node, ...node.getChildMeshes()].some(hasTriangles)) continue;
      tools.set(node, new ColliderComponent(this.context, node, {}));
    }
  }

  private collidersOn(root: Node | undefined): ColliderComponent[] {
    return componentsOf(this.context, COLLIDER).filter(
      ({ node }) => root && (node === root || node.isDescendantOf(root)),
    );
  }

  private vibrate(controller: WebXRInputSource): void {
    const { hapticForce } = this.options;
    const strength = hapticForce > 0 ? this.forceOn(controller).length() / hapticForce : 0;
    const gamepad = controller.inputSource.gamepad as
      { hapticActuators?: { pulse(value: number, duration: number): unknown }[] } | undefined;
    if (strength > LEAST_PULSE) gamepad?.hapticActuators?.[0]?.pulse(Math.min(strength, 1), PULSE);
  }

  private remove(controller: WebXRInputSource): void {
    const { instances, tools } = this.limbs.get(controller)!;
    for (const instance of instances) this.context.colliders.instances.delete(instance);
    for (const collider of tools.values()) collider.dispose();
    this.limbs.delete(controller);
  }
}
