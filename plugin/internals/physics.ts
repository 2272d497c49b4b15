// Every use of private members of Babylon's physics and of Havok is in this folder, so that an upgrade has one place to
// check.

import type { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { PhysicsCharacterController } from "@babylonjs/core/Physics/v2/characterController.js";
import type { PhysicsMotionType, PhysicsShapeType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Triangles } from "../simulation/bvh/build.js";
import { dataOf, pluginOf, pluginOfBody, type Handle } from "./havok.js";
import { wrap } from "./wrap.js";

const STATIC = 0 as PhysicsMotionType;
const BOX = 3 as PhysicsShapeType;

/** Steps the scene's physics as a frame would: in substeps if it has them, and with its observables. */
export function advancePhysics(scene: Scene, seconds: number): void {
  (Object.getPrototypeOf(scene) as Scene)._advancePhysicsEngineStep.call(scene, 1000 * seconds);
}

/** Makes the scene call `step` in place of stepping its physics. Returns a function that undoes this. */
export function interceptPhysics(scene: Scene, step: (seconds: number) => void): () => void {
  scene._advancePhysicsEngineStep = (milliseconds) => step(milliseconds / 1000);
  return () => delete (scene as Partial<Scene>)._advancePhysicsEngineStep;
}

/** Has `listener` called in place of each of an engine's steps, with a way to take it. Returns a function that undoes this. */
export function interceptSteps(
  engine: PhysicsEngine,
  listener: (seconds: number, step: (seconds: number) => void) => void,
): () => void {
  return wrap(
    engine.getPhysicsPlugin(),
    "executeStep",
    (execute) => (seconds, bodies) => listener(seconds, (length) => execute(length, bodies)),
  );
}

/** A thin instance's matrix relative to its mesh starts at 16 times its index. Havok writes poses straight here. */
export function thinInstanceMatrices(mesh: Mesh): Float32Array | null {
  return mesh._thinInstanceDataStorage?.matrixData ?? null;
}

/** Whether every step lasts `getTimeStep()`, however long the frame was. */
export function hasFixedStep(engine: PhysicsEngine): boolean {
  return pluginOf(engine)._useDeltaForWorldStep === false;
}

/** Where Havok has a body, wherever its node may be. */
export function readEnginePose(body: PhysicsBody, position: Vector3, rotation: Quaternion): void {
  const { hpBodyId, worldRegion } = dataOf(body, undefined);
  const [translation, orientation] = pluginOfBody(body)._hknp.HP_Body_GetQTransform(hpBodyId)[1];
  position.fromArray(translation).addInPlace(worldRegion.floatingOrigin);
  rotation.fromArray(orientation);
}

/** Moves a body at once, so that the next query finds it there. */
export function teleport(body: PhysicsBody, position: Vector3, rotation: Quaternion): void {
  const { hpBodyId, worldRegion } = dataOf(body, undefined);
  const place = position.subtract(worldRegion.floatingOrigin).asArray();
  pluginOfBody(body)._hknp.HP_Body_SetQTransform(hpBodyId, [place, rotation.asArray()]);
}

/** Makes a static box with the classes of another body, since importing them would put physics in every app. */
export function createBoxLike(model: PhysicsBody, node: TransformNode, extents: Vector3): [PhysicsBody, PhysicsShape] {
  const scene = node.getScene();
  let shapeClass = model.shape!.constructor;
  while (Object.getPrototypeOf(shapeClass) !== Function.prototype)
    shapeClass = Object.getPrototypeOf(shapeClass) as typeof shapeClass;
  const shape = new (shapeClass as typeof PhysicsShape)({ type: BOX, parameters: { extents } }, scene);
  const body = new (model.constructor as typeof PhysicsBody)(node, STATIC, false, scene);
  body.shape = shape;
  return [body, shape];
}

/** The animated body that stands for a character controller in the physics engine. */
export function bodyOfCharacter(controller: PhysicsCharacterController): PhysicsBody | undefined {
  return (controller as unknown as { _body?: PhysicsBody })._body;
}

export function isAsleep(body: PhysicsBody, instance: number | undefined): boolean {
  const havok = pluginOfBody(body)._hknp;
  return havok.HP_Body_GetActivationState(dataOf(body, instance).hpBodyId)[1] === havok.ActivationState.INACTIVE;
}

/**
 * Scales a body's mass and its inertia for each unit of mass, and returns a function that undoes it. `setMassProperties` would also overwrite the app's
 * own settings, and recompute the shape's.
 */
export function scaleMass(
  body: PhysicsBody,
  instance: number | undefined,
  factor: number,
  spinFactor: number,
): () => void {
  const havok = pluginOfBody(body)._hknp;
  const handle = dataOf(body, instance).hpBodyId;
  const original = havok.HP_Body_GetMassProperties(handle)[1];
  const [center, mass, inertia, orientation] = original;
  havok.HP_Body_SetMassProperties(handle, [
    center,
    mass * factor,
    inertia.map((each) => each * spinFactor),
    orientation,
  ]);
  const scaled = havok.HP_Body_GetMassProperties(handle)[1][1];
  return () => {
    // The app may have set a new mass meanwhile, from a collision callback.
    if (havok.HP_Body_GetMassProperties(handle)[1][1] === scaled) havok.HP_Body_SetMassProperties(handle, original);
  };
}

/**
 * A body or a container may go on using a shape that the app has disposed, but Havok can no longer be queried on it.
 */
export function isShapeDisposed(shape: PhysicsShape): boolean {
  return shape._pluginData === undefined;
}

/** A container's children. One that has been disposed since it was added is undefined. */
export function childShapes(engine: PhysicsEngine, container: PhysicsShape): (PhysicsShape | undefined)[] {
  const { _hknp: havok, _shapes: shapes } = pluginOf(engine);
  return Array.from({ length: container.getNumChildren() }, (_, index) =>
    shapes.get(havok.HP_Shape_GetChildShape(container._pluginData as Handle, index)[1][0]),
  );
}

/** What `PhysicsBody.getGeometry` gives, for a shape that need not be on a body. */
export function shapeTriangles(engine: PhysicsEngine, shape: PhysicsShape): Triangles {
  const havok = pluginOf(engine)._hknp;
  const [result, geometry] = havok.HP_Shape_CreateDebugDisplayGeometry(shape._pluginData as Handle);
  if (result !== havok.Result.RESULT_OK) return { positions: [], indices: [] };
  const [positionsAt, vertexCount, indicesAt, triangleCount] = havok.HP_DebugGeometry_GetInfo(geometry)[1];
  const triangles = {
    positions: new Float32Array(havok.HEAPU8.buffer, positionsAt, 3 * vertexCount).slice(),
    indices: new Uint32Array(havok.HEAPU8.buffer, indicesAt, 3 * triangleCount).slice(),
  };
  havok.HP_DebugGeometry_Release(geometry);
  return triangles;
}
