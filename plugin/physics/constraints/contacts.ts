// Finds a body's contacts with other bodies. Havok does not expose its own, and its queries give one point for each pair
// of convex pieces. So the body is tilted a little in four ways, and each brings another corner nearest.

import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { nearPointsOf } from "../../internals/proximity.js";
import type { Mover } from "../bodies/mover.js";
import type { Movers } from "../bodies/movers.js";
import { Pose } from "../bodies/pose.js";
import { REJOIN_RATE, Row, type Member } from "./row.js";

/** The axes of a tetrahedron, which surround any normal. */
const TILT_AXES = [new Vector3(1, 1, 1), new Vector3(1, -1, -1), new Vector3(-1, 1, -1), new Vector3(-1, -1, 1)];
/** In radians. Within this range, the tilt is enough to find any corner that is in reach. */
const [MIN_TILT, MAX_TILT] = [0.02, 0.1];

/** Points are the same if they are within this share of the body's radius, and normals if their cosine is over this. */
const SAME_POINT = 0.25;
const SAME_NORMAL = 0.995;
const MAX_POINTS = 24;
/** In m/s: a contact that slips faster is sliding. */
const SLIDING_SPEED = 0.02;

export interface Contact {
  readonly other: Mover;
  /** On the other body. */
  readonly point: Vector3;
  readonly normal: Vector3;
  readonly gap: number;
  readonly friction: number;
  readonly restitution: number;
}

const tilted = new Pose();
const center = new Vector3();

/** The contacts within `reach` of a dynamic body's pose, nearest first, with the bodies that `isWanted` accepts. */
export function findContacts(
  mover: Mover,
  reach: number,
  movers: Movers,
  isWanted: (other: Mover) => boolean,
): Contact[] {
  const { pose, pivot, radius } = mover;
  const { body, instance } = mover.body!;
  const found: Contact[] = [];
  mover.readEndCenter(center);
  const tilt = Math.min(Math.max(reach / radius, MIN_TILT), MAX_TILT);
  for (const axis of TILT_AXES) {
    pose.rotation.multiplyToRef(Quaternion.RotationAxis(axis, tilt), tilted.rotation);
    center.subtractToRef(pivot.applyRotationQuaternion(tilted.rotation), tilted.position);
    for (const near of nearPointsOf(body, instance, tilted, reach + tilt * radius)) {
      const other = movers.of(near.other);
      if (!isWanted(other)) continue;
      const [ownPoint, point, normal] = [near.ownPoint, near.point, near.normal].map((each) => Vector3.FromArray(each));
      const gap = pose.toWorld(ownPoint, ownPoint).subtractInPlace(point).dot(normal);
      found.push({ other, point, normal, gap, friction: near.friction, restitution: near.restitution });
    }
    if (found.length === 0) break;
  }
  const kept: Contact[] = [];
  for (const contact of found.sort((a, b) => a.gap - b.gap)) {
    if (kept.length < MAX_POINTS && !kept.some((nearer) => hides(nearer, contact, radius))) kept.push(contact);
  }
  return kept;
}

/** Whether `far` repeats `near`, or is an edge in the same surface, which would act as a bump. */
function hides(near: Contact, far: Contact, radius: number): boolean {
  if (near.other !== far.other) return false;
  const offset = far.point.subtract(near.point);
  if (near.normal.dot(far.normal) > SAME_NORMAL) return offset.length() < SAME_POINT * radius;
  return offset.dot(near.normal) < MIN_TILT * offset.length() && far.gap > near.gap + MIN_TILT * radius;
}

/** A contact's normal row and its two rows of friction. It is closed if its gap is under `slack`. */
export function contactRows(
  { other, point, normal, gap, friction, restitution }: Contact,
  mover: Mover,
  [a, b]: [Member, Member | undefined],
  slack: number,
  seconds: number,
): Row[] {
  const firstArm = point.subtract(mover.readEndCenter(center));
  const secondArm = point.subtract(other.readEndCenter(center));
  const wallVelocity = b ? Vector3.ZeroReadOnly : other.body!.readVelocityAt(point, new Vector3());
  const cell = firstArm
    .scale(1 / (SAME_POINT * mover.radius))
    .addInPlace(normal)
    .asArray()
    .map(Math.round);
  const rowAlong = (direction: Vector3, name: string): Row => {
    const row = new Row(a, b).along(direction, firstArm, secondArm);
    row.key = `${a.slot} ${b?.slot} ${cell.join()} ${name}`;
    row.restSpeed = wallVelocity.dot(direction);
    row.endSpeed = row.speedOf("endVelocity") - row.restSpeed;
    return row;
  };
  const stop = Object.assign(rowAlong(normal, "normal"), { restitution }).makeStop(gap, slack, seconds);

  const slip = velocityAt(a, firstArm).subtractInPlace(b ? velocityAt(b, secondArm) : wallVelocity);
  normal.scaleAndAddToRef(-slip.dot(normal), slip);
  const isSliding = slip.length() > SLIDING_SPEED;
  const forward = isSliding ? slip.normalize() : normal.getNormalToRef(slip);
  const grip = { normal: stop, friction, recoveryRate: REJOIN_RATE };
  return [
    stop,
    Object.assign(rowAlong(forward, isSliding ? "slip" : "grip"), grip, { isSliding }),
    Object.assign(rowAlong(normal.cross(forward), isSliding ? "drift" : "side"), grip, {
      knownForce: isSliding ? 0 : undefined,
    }),
  ];
}

function velocityAt({ endVelocity }: Member, arm: Vector3): Vector3 {
  return endVelocity.angular.cross(arm).addInPlace(endVelocity.linear);
}
