import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { childShapes, isShapeDisposed, shapeTriangles } from "../../internals/physics.js";
import type { Triangles } from "../../simulation/bvh/build.js";
import { ShapeType } from "../bodies/engine.js";
import { fitPrimitive } from "./fit.js";
import { boxAround, MeshShape, type PlacedShape } from "./shape.js";

/** A collision shape, with the physics shape that it came from and the containers around that. */
export interface HavokShape extends PlacedShape {
  readonly physicsShapes: readonly PhysicsShape[];
}

const NO_SHAPES: readonly HavokShape[] = [];
const MIN_WEIGHTS = new Vector3(Math.SQRT2, Math.E, Math.PI);
const MAX_WEIGHTS = new Vector3(Math.LN2, Math.LN10, Math.LOG2E);

const recoveredByShape = new WeakMap<PhysicsShape, { signature: number; shapes: HavokShape[] }>();

/**
 * A physics shape as collision shapes in its body's frame. The same array is returned until its signature changes.
 *
 * Babylon does not keep a shape's parameters, and Havok exposes only its triangles. So primitives are recovered from
 * those, and whatever is not a primitive is baked.
 */
export function collisionShapesOf(engine: PhysicsEngine, physicsShape: PhysicsShape): readonly HavokShape[] {
  let known = recoveredByShape.get(physicsShape);
  if (isShapeDisposed(physicsShape)) return known?.shapes ?? NO_SHAPES;
  const signature = signatureOf(physicsShape);
  if (!known || !Object.is(known.signature, signature)) {
    known = { signature, shapes: recover(engine, physicsShape, shapeTriangles(engine, physicsShape)) };
    recoveredByShape.set(physicsShape, known);
  }
  return known.shapes;
}

/** A number that changes when a container gains or loses a child, or its bounds move. Other shapes cannot change. */
function signatureOf(physicsShape: PhysicsShape): number {
  if ((physicsShape.type as number) !== ShapeType.container) return 0;
  const { minimum, maximum } = physicsShape.getBoundingBox();
  return physicsShape.getNumChildren() + minimum.dot(MIN_WEIGHTS) + maximum.dot(MAX_WEIGHTS);
}

/** `placed` are the shape's triangles in the body's frame. */
function recover(engine: PhysicsEngine, physicsShape: PhysicsShape, placed: Triangles): HavokShape[] {
  if (placed.indices.length === 0) return [];
  if ((physicsShape.type as number) === ShapeType.container) return recoverChildren(engine, physicsShape, placed);
  const skin = skinOf(engine, physicsShape, placed);
  const fit = fitPrimitive(physicsShape.type, placed.positions, skin);
  return [
    { ...(fit ?? { shape: new MeshShape(placed, skin), matrix: Matrix.Identity() }), physicsShapes: [physicsShape] },
  ];
}

/** A container's triangles are those of its children, moved into place, one child after another. */
function recoverChildren(engine: PhysicsEngine, container: PhysicsShape, placed: Triangles): HavokShape[] {
  const children = childShapes(engine, container)
    .filter((child) => child !== undefined)
    .filter((child) => !isShapeDisposed(child));
  const own = children.map((child) => shapeTriangles(engine, child));
  if (own.reduce((total, { positions }) => total + positions.length, 0) !== placed.positions.length) {
    return [{ shape: new MeshShape(placed), matrix: Matrix.Identity(), physicsShapes: [container] }];
  }
  const positions = Float32Array.from(placed.positions);
  let start = 0;
  return children.flatMap((child, i) => {
    const slice = positions.subarray(start, (start += own[i].positions.length));
    const shapes = recover(engine, child, { positions: slice, indices: own[i].indices });
    return shapes.map((shape) => ({ ...shape, physicsShapes: [...shape.physicsShapes, container] }));
  });
}

/** Havok shrinks a box, a cylinder or a hull, and rounds it out again. Its triangles are of the shrunken core. */
function skinOf(engine: PhysicsEngine, physicsShape: PhysicsShape, placed: Triangles): number {
  const type: number = physicsShape.type;
  if (type !== ShapeType.box && type !== ShapeType.cylinder && type !== ShapeType.hull) return 0;
  const own = shapeTriangles(engine, physicsShape).positions;
  const { x, y, z } = physicsShape.getBoundingBox().extendSize.subtract(boxAround(own).halfSize);
  return (Math.max(Math.min(x, y, z), 0) * spreadOf(placed.positions)) / (spreadOf(own) || 1);
}

/** A measure of size that rotation and translation do not change. */
function spreadOf(positions: ArrayLike<number>): number {
  const first = Vector3.FromArray(positions);
  let spread = 0;
  for (let i = 3; i < positions.length; i += 3) spread += Vector3.Distance(first, Vector3.FromArray(positions, i));
  return spread;
}
