// Builds bodies and machines for a stage. Sizes are in metres and masses in kilograms.

import * as B from "@babylonjs/core";

const { LINEAR_X, LINEAR_Y, LINEAR_Z, ANGULAR_X, ANGULAR_Y, ANGULAR_Z } = B.PhysicsConstraintAxis;

export const vector = (x = 0, y = 0, z = 0) => new B.Vector3(x, y, z);

/** A box shape that stands on a height, in metres. */
export const bed = (width, height, depth, [x, y, z] = [0, 0, 0]) => ({
  type: "box",
  center: vector(x, y + height / 2, z),
  size: vector(width, height, depth),
});

/** A body of boxes, each a [size, center]. It is static if its mass is 0. */
export function boxes({ scene }, position, parts, mass) {
  const node = new B.TransformNode("boxes", scene);
  node.position = vector(...position);
  const shape = new B.PhysicsShapeContainer(scene);
  for (const [[width, height, depth], center = []] of parts) {
    Object.assign(B.CreateBox("box", { width, height, depth }, scene), { parent: node, position: vector(...center) });
    const part = new B.PhysicsShapeBox(vector(), B.Quaternion.Identity(), vector(width, height, depth), scene);
    part.material = { friction: 0.6, restitution: 0 };
    shape.addChild(part, vector(...center));
  }
  const body = new B.PhysicsBody(node, B.PhysicsMotionType[mass > 0 ? "DYNAMIC" : "STATIC"], false, scene);
  body.shape = shape;
  if (mass > 0) body.setMassProperties({ mass });
  return node;
}

export const crate = (stage, size, position, mass) => boxes(stage, position, [[size]], mass);

/** The four walls around a space, as parts for `boxes`. */
export const wallsAround = (width, height, depth, thickness) =>
  [-1, 1].flatMap((side) => [
    [
      [thickness, height, depth + 2 * thickness],
      [(side * (width + thickness)) / 2, height / 2, 0],
    ],
    [
      [width, height, thickness],
      [0, height / 2, (side * (depth + thickness)) / 2],
    ],
  ]);

/** Fills a walled pit on the ground. */
export function pit(stage, substance, [width, height, depth], wallHeight = height + 0.1) {
  boxes(stage, [0, 0, 0], wallsAround(width, wallHeight, depth, 0.1), 0);
  stage.world.addVolume({ substance, shape: bed(width, height, depth) });
}

/** A rubber wheel whose axle is along z. */
export function wheel({ scene }, position, { radius, width, mass }) {
  const mesh = B.CreateCylinder("wheel", { diameter: 2 * radius, height: width }, scene);
  mesh.bakeTransformIntoVertices(B.Matrix.RotationX(Math.PI / 2));
  mesh.position = vector(...position);
  const body = new B.PhysicsBody(mesh, B.PhysicsMotionType.DYNAMIC, false, scene);
  body.shape = new B.PhysicsShapeCylinder(vector(0, 0, -width / 2), vector(0, 0, width / 2), radius, scene);
  body.shape.material = { friction: 1, restitution: 0 };
  body.setMassProperties({ mass });
  return mesh;
}

/**
 * Joins two bodies at a point, with a hinge along z. `vertical` is the limit of the vertical axis, if that is not locked.
 * Returns a function that runs a motor in the hinge.
 */
export function hinge({ scene }, parent, child, point, vertical = { minLimit: 0, maxLimit: 0 }) {
  const [axis, up] = [vector(0, 0, 1), vector(0, 1, 0)];
  const [pivotA, pivotB] = [parent, child].map(({ position }) => vector(...point).subtract(position));
  const locks = [LINEAR_X, LINEAR_Z, ANGULAR_Y, ANGULAR_Z].map((axis) => ({ axis, minLimit: 0, maxLimit: 0 }));
  const frames = { pivotA, pivotB, axisA: axis, axisB: axis, perpAxisA: up, perpAxisB: up };
  const joint = new B.Physics6DoFConstraint(frames, [...locks, { axis: LINEAR_Y, ...vertical }], scene);
  parent.physicsBody.addConstraint(child.physicsBody, joint);
  return (speed, torque) => {
    joint.setAxisMotorType(ANGULAR_X, B.PhysicsConstraintMotorType.VELOCITY);
    joint.setAxisMotorTarget(ANGULAR_X, speed);
    joint.setAxisMotorMaxForce(ANGULAR_X, torque);
  };
}

const AXLES = {
  3: [
    [0.2, 0],
    [-0.2, -0.2],
    [-0.2, 0.2],
  ],
  4: [-0.2, 0.2].flatMap((x) => [-0.2, 0.2].map((z) => [x, z])),
  6: [-0.28, 0, 0.28].flatMap((x) => [-0.2, 0.2].map((z) => [x, z])),
};

/** A chassis of 8 kg on wheels of 1 kg, whose lowest points are at a height. It drives along x. */
export function cart(stage, [x, y], { wheelCount = 4, isSprung = false } = {}) {
  const radius = 0.12;
  const chassis = crate(stage, [0.5, 0.06, 0.24], [x, y + radius + 0.05, 0], 8);
  const spring = isSprung ? { minLimit: -1e-4, maxLimit: 1e-4, stiffness: 1200, damping: 60 } : undefined;
  const wheels = AXLES[wheelCount].map(([dx, z]) =>
    wheel(stage, [x + dx, y + radius, z], { radius, width: 0.12, mass: 1 }),
  );
  const motors = wheels.map((each) => hinge(stage, chassis, each, each.position.asArray(), spring));
  return { chassis, wheels, radius, drive: (speed) => motors.forEach((run) => run(-speed, 20)) };
}
