// Only types are imported from Babylon's physics, so that an app without physics does not ship it.

import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** Values of Babylon's `PhysicsMotionType` and `PhysicsShapeType`. */
export const MotionType = { static: 0, animated: 1, dynamic: 2 } as const;
export const ShapeType = { sphere: 0, capsule: 1, cylinder: 2, box: 3, hull: 4, container: 5 } as const;

/** The scene's physics engine, if it has one with the V2 interface that Havok implements. */
export function physicsOf(scene: Scene): PhysicsEngine | undefined {
  const engine = (scene as Partial<Scene>).getPhysicsEngine?.();
  return engine?.getPluginVersion() === 2 ? (engine as PhysicsEngine) : undefined;
}
