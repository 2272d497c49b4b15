// Every use of private members of Babylon's physics and of Havok is here, so that an upgrade has one place to check.

import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Triangles } from "../simulation/bvh/build.js";

/** Steps the scene's physics as a frame would: in substeps if it has them, and with its observables. */
export function advancePhysics(scene: Scene, seconds: number): void {
  (Object.getPrototypeOf(scene) as Scene)._advancePhysicsEngineStep.call(scene, 1000 * seconds);
}

/** Makes the scene call `step` in place of stepping its physics. Returns a function that undoes this. */
export function interceptPhysics(scene: Scene, step: (seconds: number) => void): () => void {
  scene._advancePhysicsEngineStep = (milliseconds) => step(milliseconds / 1000);
  return () => delete (scene as Partial<Scene>)._advancePhysicsEngineStep;
}

/** A thin instance's matrix relative to its mesh starts at 16 times its index. Havok writes poses straight here. */
export function thinInstanceMatrices(mesh: Mesh): Float32Array | null {
  return mesh._thinInstanceDataStorage?.matrixData ?? null;
}

type Handle = [bigint];
type MassProperties = [center: unknown, mass: number, inertia: unknown, orientation: unknown];

interface HavokPluginInternals {
  _useDeltaForWorldStep?: boolean;
  _constraintToBodyIdPair: Map<bigint, [bigint, bigint]>;
  disposeConstraint(constraint: { _pluginData: Handle[] }): void;
  _shapes: Map<bigint, PhysicsShape>;
  _hknp: {
    HEAPU8: Uint8Array;
    Result: { RESULT_OK: unknown };
    ActivationState: { INACTIVE: unknown };
    HP_Body_GetActivationState(body: Handle): [unknown, unknown];
    HP_Body_GetMassProperties(body: Handle): [unknown, MassProperties];
    HP_Body_SetMassProperties(body: Handle, properties: MassProperties): unknown;
    HP_Constraint_GetEnabled(constraint: Handle): [unknown, number];
    HP_Shape_GetChildShape(shape: Handle, index: number): [unknown, Handle];
    HP_Shape_CreateDebugDisplayGeometry(shape: Handle): [unknown, Handle];
    HP_DebugGeometry_GetInfo(geometry: Handle): [unknown, [number, number, number, number]];
    HP_DebugGeometry_Release(geometry: Handle): unknown;
  };
}

function pluginOf(engine: PhysicsEngine): HavokPluginInternals {
  return engine.getPhysicsPlugin() as unknown as HavokPluginInternals;
}

/** Whether every step lasts `getTimeStep()`, however long the frame was. */
export function hasFixedStep(engine: PhysicsEngine): boolean {
  return pluginOf(engine)._useDeltaForWorldStep === false;
}

function pluginOfBody(body: PhysicsBody): HavokPluginInternals {
  return (body as unknown as { _physicsPlugin: HavokPluginInternals })._physicsPlugin;
}

function handleOf(body: PhysicsBody, instance: number | undefined): Handle {
  return ((instance === undefined ? body._pluginData : body._pluginDataInstances[instance]) as { hpBodyId: Handle })
    .hpBodyId;
}

const pluginsThatForget = new WeakSet<HavokPluginInternals>();

/** Babylon's list of joints keeps those that are disposed. This makes it drop them, so that `hasJoint` can trust it. */
export function forgetDisposedJoints(engine: PhysicsEngine): void {
  const plugin = pluginOf(engine);
  if (pluginsThatForget.has(plugin)) return;
  pluginsThatForget.add(plugin);
  const dispose = plugin.disposeConstraint.bind(plugin);
  plugin.disposeConstraint = (constraint) => {
    for (const [id] of constraint._pluginData ?? []) plugin._constraintToBodyIdPair.delete(id);
    dispose(constraint);
  };
}

export function hasJoint(body: PhysicsBody, instance: number | undefined): boolean {
  const [id] = handleOf(body, instance);
  const { _constraintToBodyIdPair: joints, _hknp: havok } = pluginOfBody(body);
  for (const [joint, pair] of joints) if (pair.includes(id) && havok.HP_Constraint_GetEnabled([joint])[1]) return true;
  return false;
}

export function isAsleep(body: PhysicsBody, instance: number | undefined): boolean {
  const havok = pluginOfBody(body)._hknp;
  return havok.HP_Body_GetActivationState(handleOf(body, instance))[1] === havok.ActivationState.INACTIVE;
}

/**
 * Scales a body's mass, and returns a function that undoes it. `setMassProperties` would also overwrite the app's
 * own settings, and recompute the shape's.
 */
export function scaleMass(body: PhysicsBody, instance: number | undefined, factor: number): () => void {
  const havok = pluginOfBody(body)._hknp;
  const handle = handleOf(body, instance);
  const original = havok.HP_Body_GetMassProperties(handle)[1];
  havok.HP_Body_SetMassProperties(handle, [original[0], original[1] * factor, original[2], original[3]]);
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
