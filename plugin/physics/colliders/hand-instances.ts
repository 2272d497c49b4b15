import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { WebXRHand, WebXRHandJoint } from "@babylonjs/core/XR/features/WebXRHandTracking.js";
import { Mover } from "../bodies/mover.js";
import { Pose } from "../bodies/pose.js";
import { roundShape, type CollisionShape } from "../shapes/shape.js";
import { ShapeInstance, type InstanceOwner } from "./instance.js";

/** The joints of WebXR's hand, as chains from the wrist. */
const CHAINS = [
  ["thumb-metacarpal", "thumb-phalanx-proximal", "thumb-phalanx-distal", "thumb-tip"],
  ...["index", "middle", "ring", "pinky"].map((finger) =>
    ["metacarpal", "phalanx-proximal", "phalanx-intermediate", "phalanx-distal", "tip"].map(
      (joint) => `${finger}-finger-${joint}`,
    ),
  ),
] as WebXRHandJoint[][];

/** In metres. */
const FIST_RADIUS = 0.04;
const PALM_RADIUS = 0.014;
const FINGER_RADIUS = 0.009;

const UNIT_SCALE = Vector3.One();
/** A capsule lies along Y, and a joint's bone along its Z. */
const ALONG_BONE = Quaternion.RotationAxis(Vector3.Right(), Math.PI / 2);
const pose = new Pose();

/** A sphere for the hand that holds a controller. */
export function fistInstance(grip: TransformNode, owner: InstanceOwner, unitsPerMeter: number): ShapeInstance {
  return movingInstance(roundShape("capsule", FIST_RADIUS * unitsPerMeter, 0), owner, () =>
    pose.setFromMatrix(grip.computeWorldMatrix(true)),
  );
}

/** A capsule for each bone of a hand, or none if it has not been tracked yet. */
export function handInstances(hand: WebXRHand, owner: InstanceOwner, unitsPerMeter: number): ShapeInstance[] {
  const placeOf = (joint: TransformNode): Vector3 => {
    joint.computeWorldMatrix(true);
    return joint.absolutePosition;
  };
  const bones = CHAINS.flatMap((chain) =>
    chain.slice(1).map((name, k) => {
      const [start, end] = [hand.getJointMesh(chain[k]), hand.getJointMesh(name)];
      return {
        start,
        end,
        length: Vector3.Distance(placeOf(start), placeOf(end)),
        radius: k === 0 ? PALM_RADIUS : FINGER_RADIUS,
      };
    }),
  );
  if (bones.some(({ length }) => length === 0)) return [];
  return bones.map(({ start, end, length, radius }) =>
    movingInstance(roundShape("capsule", radius * unitsPerMeter, length / 2), owner, () => {
      pose.setFromMatrix(start.computeWorldMatrix(true));
      pose.rotation.multiplyInPlace(ALONG_BONE);
      pose.position.addInPlace(placeOf(end)).scaleInPlace(0.5);
      return pose;
    }),
  );
}

function movingInstance(shape: CollisionShape, owner: InstanceOwner, readPose: () => Pose): ShapeInstance {
  const matrix = new Matrix();
  const readMatrix = (): Matrix => {
    const { position, rotation } = readPose();
    return Matrix.ComposeToRef(UNIT_SCALE, rotation, position, matrix);
  };
  return new ShapeInstance(shape, owner, readMatrix, new Mover(readMatrix));
}
