import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { childShapes, isShapeDisposed, shapeTriangles } from "../internals/physics.js";
import type { Triangles } from "../simulation/bake.js";
import { ShapeType } from "./engine.js";
import { fitPrimitive } from "./fit.js";
import { boxAround, MeshForm, type PlacedForm } from "./form.js";

/** A form, with the shape that it came from and the containers around that. */
export interface ShapeForm extends PlacedForm {
  readonly shapes: readonly PhysicsShape[];
}

const NO_FORMS: readonly ShapeForm[] = [];
const MIN_WEIGHTS = new Vector3(Math.SQRT2, Math.E, Math.PI);
const MAX_WEIGHTS = new Vector3(Math.LN2, Math.LN10, Math.LOG2E);

const formsByShape = new WeakMap<PhysicsShape, { signature: number; forms: ShapeForm[] }>();

/**
 * A physics shape as forms in its body's frame. The same array is returned until its signature changes.
 *
 * Babylon does not keep a shape's parameters, and Havok tells only its triangles. So primitives are recovered from
 * those, and whatever is not a primitive is baked.
 */
export function formsOf(engine: PhysicsEngine, shape: PhysicsShape): readonly ShapeForm[] {
  let known = formsByShape.get(shape);
  if (isShapeDisposed(shape)) return known?.forms ?? NO_FORMS;
  const signature = signatureOf(shape);
  if (!known || !Object.is(known.signature, signature)) {
    known = { signature, forms: recover(engine, shape, shapeTriangles(engine, shape)) };
    formsByShape.set(shape, known);
  }
  return known.forms;
}

/** Only a container can change. This tells when it has gained or lost a child, or its bounds have moved. */
function signatureOf(shape: PhysicsShape): number {
  if ((shape.type as number) !== ShapeType.container) return 0;
  const { minimum, maximum } = shape.getBoundingBox();
  return shape.getNumChildren() + minimum.dot(MIN_WEIGHTS) + maximum.dot(MAX_WEIGHTS);
}

/** `placed` are the shape's triangles as they lie on the body. */
function recover(engine: PhysicsEngine, shape: PhysicsShape, placed: Triangles): ShapeForm[] {
  if (placed.indices.length === 0) return [];
  if ((shape.type as number) === ShapeType.container) return recoverChildren(engine, shape, placed);
  const skin = skinOf(engine, shape, placed);
  const fit = fitPrimitive(shape.type, placed.positions, skin);
  return [{ ...(fit ?? { form: new MeshForm(placed, skin), matrix: Matrix.Identity() }), shapes: [shape] }];
}

/** A container's triangles are those of its children, moved into place, one child after another. */
function recoverChildren(engine: PhysicsEngine, container: PhysicsShape, placed: Triangles): ShapeForm[] {
  const children = childShapes(engine, container)
    .filter((child) => child !== undefined)
    .filter((child) => !isShapeDisposed(child));
  const own = children.map((child) => shapeTriangles(engine, child));
  if (own.reduce((total, { positions }) => total + positions.length, 0) !== placed.positions.length) {
    return [{ form: new MeshForm(placed), matrix: Matrix.Identity(), shapes: [container] }];
  }
  const positions = Float32Array.from(placed.positions);
  let start = 0;
  return children.flatMap((child, i) => {
    const slice = positions.subarray(start, (start += own[i].positions.length));
    const forms = recover(engine, child, { positions: slice, indices: own[i].indices });
    return forms.map((form) => ({ ...form, shapes: [...form.shapes, container] }));
  });
}

/** Havok shrinks a box, a cylinder or a hull, and rounds it out again. Its triangles are of the shrunken core. */
function skinOf(engine: PhysicsEngine, shape: PhysicsShape, placed: Triangles): number {
  const type: number = shape.type;
  if (type !== ShapeType.box && type !== ShapeType.cylinder && type !== ShapeType.hull) return 0;
  const own = shapeTriangles(engine, shape).positions;
  const { x, y, z } = shape.getBoundingBox().extendSize.subtract(boxAround(own).halfSize);
  return (Math.max(Math.min(x, y, z), 0) * spreadOf(placed.positions)) / (spreadOf(own) || 1);
}

/** A measure of size that turning and moving do not change. */
function spreadOf(positions: ArrayLike<number>): number {
  const first = Vector3.FromArray(positions);
  let spread = 0;
  for (let i = 3; i < positions.length; i += 3) spread += Vector3.Distance(first, Vector3.FromArray(positions, i));
  return spread;
}
