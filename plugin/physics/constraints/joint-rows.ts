import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { AXIS_COUNT, type HavokJoint, type JointAxis } from "../../internals/joints.js";
import type { Mover } from "../bodies/mover.js";
import { REJOIN_RATE, Row, type Member } from "./row.js";

/** In metres or radians. A range that is narrower counts as a single value, and a limit that is nearer as reached. */
const SLACK = 2e-3;
const [TWIST, SWING_Y, DISTANCE] = [3, 4, AXIS_COUNT - 1];

/** One end of a joint. A body that the material cannot move has no member. */
export interface JointEnd {
  readonly mover: Mover;
  readonly member: Member | undefined;
}

/** A joint's frame in one body, and that body's centre, in world space. */
interface Anchor extends JointEnd {
  readonly axes: Vector3[];
  readonly pivot: Vector3;
  readonly center: Vector3;
}

type Anchors = [parent: Anchor, child: Anchor];

/** Havok solves each step in this many parts. */
const SOLVER_STEPS = 4;

/** The rows of a joint, of which at least one end has a member, for a frame of `seconds`. */
export function jointRows(joint: HavokJoint, parent: JointEnd, child: JointEnd, seconds: number): Row[] {
  const [start, end] = (["startPose", "pose"] as const).map((when): Anchors => [
    anchorOf(joint.frameIn("parent"), parent, when),
    anchorOf(joint.frameIn("child"), child, when),
  ]);
  for (const { member, pivot, center } of start) {
    if (member) member.lever = Math.max(member.lever, Vector3.Distance(pivot, center));
  }
  const rows: Row[] = [];
  const axes = Array.from({ length: AXIS_COUNT }, (_, axis) => joint.readAxis(axis));
  const hinges = [0, 1, 2].filter((k) => axes[TWIST + k].max - axes[TWIST + k].min >= SLACK);
  for (const [axis, settings] of axes.entries()) {
    const { min, max, stiffness, friction, motorForce, motorSpeed } = settings;
    const position = positionOn(axis, start);
    // Havok leaves a joint enabled when one of its bodies is gone, and a new body may have the same id.
    if (axis < TWIST && min === max && Math.abs(position - min) > parent.mover.radius + child.mover.radius) return [];

    const rowOf = (sign: number): Row => rowAlong(axis, sign, start);
    if (max - min >= SLACK) {
      if (min > -1e30) rows.push(limit(rowOf(1), position - min, settings, seconds));
      if (max < 1e30) rows.push(limit(rowOf(-1), max - position, settings, seconds));
    } else if (stiffness > 0) {
      rows.push(sprung(rowOf(1), position - (min + max) / 2, settings, seconds));
    } else {
      const isAngular = axis >= TWIST && axis < DISTANCE;
      const error = isAngular ? misalignment(axis - TWIST, hinges, start) : position;
      rows.push(locked(rowOf(1), rowAlong(axis, 1, end), error - min));
    }
    if (friction > 0) rows.push(driven(rowOf(1), friction, 0));
    if (motorForce > 0) rows.push(driven(rowOf(1), motorForce, motorSpeed));
  }
  // One sweep then solves all the locks, however thin or light the bodies are.
  rows.sort((a, b) => Number(b.isLock) - Number(a.isLock));
  rows.forEach((row, i) => {
    row.key = `${joint.id} ${i}`;
    for (const earlier of rows.slice(0, i)) if (earlier.isLock) row.separateFrom(earlier);
    if (row.minForce < 0 && row.minForce > -Infinity) row.endSpeed = row.speedOf("endVelocity") - row.restSpeed;
  });
  return rows;
}

function anchorOf(frame: Float32Array, { mover, member }: JointEnd, when: "startPose" | "pose"): Anchor {
  const pose = mover[when];
  const axes = [0, 4, 8].map((at) => Vector3.FromArray(frame, at).applyRotationQuaternionInPlace(pose.rotation));
  const [pivot, center] = [Vector3.FromArray(frame, 12), mover.pivot.clone()].map((point) =>
    pose.toWorld(point, point),
  );
  return { mover, member, axes, pivot, center };
}

/** The child's displacement along an axis of the parent's, or its twist or swing. */
function positionOn(axis: number, [parent, child]: Anchors): number {
  if (axis === DISTANCE) return Vector3.Distance(child.pivot, parent.pivot);
  if (axis < TWIST) return child.pivot.subtract(parent.pivot).dot(parent.axes[axis]);
  const cosine = (a: number, b: number): number => child.axes[a].dot(parent.axes[b]);
  if (axis === TWIST) return Math.atan2(cosine(1, 2) - cosine(2, 1), cosine(1, 1) + cosine(2, 2));
  return Math.atan2(axis === SWING_Y ? -cosine(0, 2) : cosine(0, 1), cosine(0, 0));
}

/** The turn about a locked axis, however far the joint has turned about its `hinges`, if there is at most one. */
function misalignment(axis: number, hinges: number[], [parent, child]: Anchors): number {
  const tiltOf = (k: number): number => parent.axes[k].cross(child.axes[k]).dot(parent.axes[axis]);
  if (hinges.length > 1) return 0;
  return hinges.length === 1 ? tiltOf(hinges[0]) : (tiltOf(0) + tiltOf(1) + tiltOf(2)) / 2;
}

/** A row whose speed, less its `restSpeed`, is `sign` times the rate of change of `positionOn`. */
function rowAlong(axis: number, sign: number, [parent, child]: Anchors): Row {
  const [first, second] = child.member ? [child, parent] : [parent, child];
  const row = new Row(first.member!, second.member);
  const unit = axis === DISTANCE ? child.pivot.subtract(parent.pivot).normalize() : parent.axes[axis % 3];
  const direction = unit.scale(first === child ? sign : -sign);
  const armOf = (end: Anchor): Vector3 => (axis === DISTANCE ? end : child).pivot.subtract(end.center);
  if (axis < TWIST || axis === DISTANCE) row.along(direction, armOf(first), armOf(second));
  else row.about(direction);
  if (!second.member) row.restSpeed = -row.second.dot(second.mover.velocity);
  return row;
}

/** A lock holds in the middle of the frame, as its bodies turn. `atEnd` is the same row for the last pose. */
function locked(row: Row, atEnd: Row, error: number): Row {
  row.error = error;
  row.restSpeed = (row.restSpeed + atEnd.restSpeed + row.speedOf("meanVelocity") - atEnd.speedOf("meanVelocity")) / 2;
  return row;
}

function limit(row: Row, error: number, axis: JointAxis, seconds: number): Row {
  if (axis.stiffness === 0) {
    return row.makeStop(error + seconds * (row.speedOf("meanVelocity") - row.restSpeed), SLACK, seconds);
  }
  sprung(row, error, axis, seconds).minForce = 0;
  row.knownForce = error < 0 ? Math.max(row.knownForce!, 0) : 0;
  return row;
}

function sprung(row: Row, error: number, axis: JointAxis, seconds: number): Row {
  const { damping } = axis;
  // Havok's damping also makes its springs stiffer.
  const stiffness = axis.stiffness * (1 + (damping * row.mobility * seconds) / SOLVER_STEPS);
  const speed = row.speedOf("meanVelocity") - row.restSpeed;
  const knownForce = -stiffness * (error + 0.5 * seconds * speed) - damping * speed;
  return Object.assign(row, { error, stiffness, damping, knownForce });
}

/** A motor, or friction. One that seeks a position leads the proxies along the path that it gave the engine's bodies. */
function driven(row: Row, force: number, speed: number | undefined): Row {
  const restSpeed = speed === undefined ? row.speedOf("meanVelocity") : row.restSpeed + speed;
  return Object.assign(row, { restSpeed, minForce: -force, maxForce: force, recoveryRate: REJOIN_RATE });
}
