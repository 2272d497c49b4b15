// The private members of Babylon's Havok plugin, and the part of Havok's own interface, that this folder uses.

import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";

export type Handle = [bigint];
export type Triple = [number, number, number];
type Quadruple = [number, number, number, number];
type Result<Value> = [unknown, Value];
interface Choice {
  readonly value: number;
}

type MassProperties = [center: unknown, mass: number, inertia: number[], orientation: unknown];
type ContactPoint = [body: Handle, shape: Handle, path: unknown, position: Triple, normal: Triple];
type ProximityQuery = [Handle, position: Triple, rotation: number[], reach: number, triggers: boolean, skip: Handle];
type AxisGetter<Value> = (constraint: Handle, axis: Choice) => Result<Value>;

export interface Havok {
  HEAPU8: Uint8Array;
  Result: { RESULT_OK: unknown };
  ActivationState: { INACTIVE: unknown };
  ConstraintAxis: { values: Record<number, Choice> };
  ConstraintAxisLimitMode: Record<"FREE" | "LIMITED" | "LOCKED", Choice>;
  ConstraintMotorType: Record<"NONE" | "VELOCITY", Choice>;
  HP_Body_GetActivationState(body: Handle): Result<unknown>;
  HP_Body_GetMassProperties(body: Handle): Result<MassProperties>;
  HP_Body_SetMassProperties(body: Handle, properties: MassProperties): unknown;
  HP_Body_GetQTransform(body: Handle): Result<[Triple, Quadruple]>;
  HP_Body_SetQTransform(body: Handle, pose: [Triple, number[]]): unknown;
  HP_Constraint_Create(): Result<Handle>;
  HP_Constraint_Release(constraint: Handle): unknown;
  HP_Constraint_GetEnabled(constraint: Handle): Result<number>;
  HP_Constraint_GetCollisionsEnabled(constraint: Handle): Result<number>;
  HP_Constraint_GetAxisMode: AxisGetter<Choice>;
  HP_Constraint_GetAxisMinLimit: AxisGetter<number>;
  HP_Constraint_GetAxisMaxLimit: AxisGetter<number>;
  HP_Constraint_GetAxisFriction: AxisGetter<number>;
  HP_Constraint_GetAxisMotorType: AxisGetter<Choice>;
  HP_Constraint_GetAxisMotorMaxForce: AxisGetter<number>;
  HP_Constraint_GetAxisMotorVelocityTarget: AxisGetter<number>;
  HP_Constraint_SetAnchorInParent(constraint: Handle, pivot: Triple, x: Triple, y: Triple): unknown;
  HP_Constraint_SetAnchorInChild(constraint: Handle, pivot: Triple, x: Triple, y: Triple): unknown;
  HP_Constraint_SetAxisStiffness(constraint: Handle, axis: Choice, stiffness: number): unknown;
  HP_QueryCollector_Create(capacity: number): Result<Handle>;
  HP_QueryCollector_GetNumHits(collector: Handle): Result<number>;
  HP_QueryCollector_GetShapeProximityResult(
    collector: Handle,
    index: number,
  ): Result<[distance: number, own: ContactPoint, other: ContactPoint]>;
  HP_World_ShapeProximityWithCollector(world: Handle, collector: Handle, query: ProximityQuery): unknown;
  HP_Shape_GetChildShape(shape: Handle, index: number): Result<Handle>;
  HP_Shape_CreateDebugDisplayGeometry(shape: Handle): Result<Handle>;
  HP_DebugGeometry_GetInfo(geometry: Handle): Result<Quadruple>;
  HP_DebugGeometry_Release(geometry: Handle): unknown;
}

/** A physics body, or one thin instance of it. */
export interface BodyRef {
  readonly body: PhysicsBody;
  readonly index: number | undefined;
}

export interface HavokPluginInternals {
  _hknp: Havok;
  _useDeltaForWorldStep?: boolean;
  _bodies: Map<bigint, BodyRef>;
  _shapes: Map<bigint, PhysicsShape>;
  _constraintToBodyIdPair: Map<bigint, [parent: bigint, child: bigint]>;
  disposeConstraint(constraint: { _pluginData: Handle[] }): void;
  removeBody(body: PhysicsBody): void;
}

interface BodyData {
  readonly hpBodyId: Handle;
  readonly worldRegion: { readonly world: Handle; readonly floatingOrigin: Vector3 };
}

export function pluginOf(engine: PhysicsEngine): HavokPluginInternals {
  return engine.getPhysicsPlugin() as unknown as HavokPluginInternals;
}

export function pluginOfBody(body: PhysicsBody): HavokPluginInternals {
  return (body as unknown as { _physicsPlugin: HavokPluginInternals })._physicsPlugin;
}

/** The indices of a body's thin instances. A body that has none is its own one instance, with no index. */
export function instancesOf(body: PhysicsBody): (number | undefined)[] {
  return body.numInstances > 0 ? [...Array(body.numInstances).keys()] : [undefined];
}

export function dataOf(body: PhysicsBody, instance: number | undefined): BodyData {
  return (instance === undefined ? body._pluginData : body._pluginDataInstances[instance]) as BodyData;
}
