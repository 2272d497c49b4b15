// Reads Havok's joints. Babylon keeps no list of its constraints, and Havok has no getters for a joint's frames or
// springs. So those are read from Havok's memory, at places that are found by setting known values on a spare joint.

import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import {
  dataOf,
  instancesOf,
  pluginOf,
  type BodyRef,
  type Handle,
  type Havok,
  type HavokPluginInternals,
} from "./havok.js";

/** Three linear axes, three angular ones and the distance between the pivots, as in `PhysicsConstraintAxis`. */
export const AXIS_COUNT = 7;

/** A joint's record is shorter than this many words. */
const RECORD_WORDS = 512;
const MARK = 12345;

/** Word offsets in a joint's record. A spring is a stiffness, a damping and a word that is set if they are used. */
interface RecordLayout {
  readonly parentFrame: number;
  readonly childFrame: number;
  readonly springs: number[];
}

/** What a joint allows along one axis. `min` and `max` are infinite for a free axis, and 0 for a locked one. */
export interface JointAxis {
  min: number;
  max: number;
  /** Of a soft limit. Both are zero for a hard one. */
  stiffness: number;
  damping: number;
  friction: number;
  motorForce: number;
  /** Undefined for a motor that seeks a position. */
  motorSpeed?: number;
}

export class HavokJoint {
  constructor(
    private readonly havok: Havok,
    private readonly layout: RecordLayout,
    private readonly handle: Handle,
    readonly parent: BodyRef,
    readonly child: BodyRef,
  ) {}

  get id(): bigint {
    return this.handle[0];
  }

  get isEnabled(): boolean {
    return Boolean(this.havok.HP_Constraint_GetEnabled(this.handle)[1]);
  }

  get allowsCollisions(): boolean {
    return Boolean(this.havok.HP_Constraint_GetCollisionsEnabled(this.handle)[1]);
  }

  /** The joint's frame in one of its bodies: three axes and the pivot, of four floats each. */
  frameIn(side: "parent" | "child"): Float32Array {
    return recordOf(this.havok, this.handle).subarray(this.layout[`${side}Frame`]);
  }

  readAxis(index: number): JointAxis {
    const { havok, handle } = this;
    const axis = havok.ConstraintAxis.values[index];
    const mode = havok.HP_Constraint_GetAxisMode(handle, axis)[1];
    const result: JointAxis = { min: 0, max: 0, stiffness: 0, damping: 0, friction: 0, motorForce: 0 };
    if (mode === havok.ConstraintAxisLimitMode.LOCKED) return result;

    const isLimited = mode === havok.ConstraintAxisLimitMode.LIMITED;
    result.min = isLimited ? havok.HP_Constraint_GetAxisMinLimit(handle, axis)[1] : -Infinity;
    result.max = isLimited ? havok.HP_Constraint_GetAxisMaxLimit(handle, axis)[1] : Infinity;
    const spring = this.layout.springs[index];
    const record = recordOf(havok, handle);
    if (spring >= 0 && record[spring + 2] !== 0) [result.stiffness, result.damping] = record.subarray(spring);
    if (index === AXIS_COUNT - 1) return result;

    result.friction = havok.HP_Constraint_GetAxisFriction(handle, axis)[1];
    const motor = havok.HP_Constraint_GetAxisMotorType(handle, axis)[1];
    if (motor === havok.ConstraintMotorType.NONE) return result;
    result.motorForce = havok.HP_Constraint_GetAxisMotorMaxForce(handle, axis)[1];
    const hasSpeed = motor === havok.ConstraintMotorType.VELOCITY;
    result.motorSpeed = hasSpeed ? havok.HP_Constraint_GetAxisMotorVelocityTarget(handle, axis)[1] : undefined;
    return result;
  }
}

const layouts = new WeakMap<HavokPluginInternals, RecordLayout>();

/** The joints of an engine, by the bodies that they join. */
export function jointsByBody(engine: PhysicsEngine): Map<PhysicsBody, HavokJoint[]> {
  const plugin = pluginOf(engine);
  const joints = new Map<PhysicsBody, HavokJoint[]>();
  const layout = layouts.get(plugin);
  if (!layout || layout.parentFrame < 0 || layout.childFrame < 0) return joints;
  for (const [id, pair] of plugin._constraintToBodyIdPair) {
    const [parent, child] = pair.map((body) => plugin._bodies.get(body));
    if (!parent || !child) continue;
    const joint = new HavokJoint(plugin._hknp, layout, [id], parent, child);
    for (const body of new Set([parent.body, child.body])) joints.set(body, [...(joints.get(body) ?? []), joint]);
  }
  return joints;
}

/**
 * Makes an engine's joints readable. Babylon's list of them keeps those that are disposed, and those whose bodies are,
 * while Havok gives the same ids to new ones. So this also makes the list drop them.
 */
export function watchJoints(engine: PhysicsEngine): void {
  const plugin = pluginOf(engine);
  if (layouts.has(plugin)) return;
  layouts.set(plugin, findLayout(plugin._hknp));
  const pairs = plugin._constraintToBodyIdPair;
  for (const [id, pair] of pairs) if (!pair.every((body) => plugin._bodies.has(body))) pairs.delete(id);

  const disposeConstraint = plugin.disposeConstraint.bind(plugin);
  plugin.disposeConstraint = (constraint) => {
    for (const [id] of constraint._pluginData ?? []) pairs.delete(id);
    disposeConstraint(constraint);
  };
  const removeBody = plugin.removeBody.bind(plugin);
  plugin.removeBody = (body) => {
    const ids = new Set(instancesOf(body).map((instance) => dataOf(body, instance)?.hpBodyId[0]));
    for (const [id, pair] of pairs) if (pair.some((end) => ids.has(end))) pairs.delete(id);
    removeBody(body);
  };
}

function recordOf(havok: Havok, [address]: Handle): Float32Array {
  return new Float32Array(havok.HEAPU8.buffer, Number(address), RECORD_WORDS);
}

/** An offset is negative if the value was not found. */
function findLayout(havok: Havok): RecordLayout {
  const spare = havok.HP_Constraint_Create()[1];
  havok.HP_Constraint_SetAnchorInParent(spare, [MARK - 1, 0, 0], [1, 0, 0], [0, 1, 0]);
  havok.HP_Constraint_SetAnchorInChild(spare, [MARK - 2, 0, 0], [1, 0, 0], [0, 1, 0]);
  const axes = [...Array(AXIS_COUNT).keys()];
  for (const axis of axes) havok.HP_Constraint_SetAxisStiffness(spare, havok.ConstraintAxis.values[axis], MARK + axis);
  const record = recordOf(havok, spare);
  const layout = {
    parentFrame: record.indexOf(MARK - 1) - 12,
    childFrame: record.indexOf(MARK - 2) - 12,
    springs: axes.map((axis) => record.indexOf(MARK + axis)),
  };
  havok.HP_Constraint_Release(spare);
  return layout;
}
