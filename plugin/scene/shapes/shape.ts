import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { hasTriangles } from "../../physics/shapes/mesh-shapes.js";
import { checkKeys, checkNode, checkPositive, checkVector, refuse } from "../input/check.js";

/**
 * A region of space. With a `node`, a shape is in that node's space and follows it; without, it is in world space.
 * A cylinder's axis is along Y. A mesh must be closed, and follows itself.
 */
export type Shape =
  | { readonly type: "box"; readonly center: Vector3; readonly size: Vector3; readonly node?: TransformNode }
  | { readonly type: "sphere"; readonly center: Vector3; readonly radius: number; readonly node?: TransformNode }
  | {
      readonly type: "cylinder";
      readonly center: Vector3;
      readonly radius: number;
      readonly height: number;
      readonly node?: TransformNode;
    }
  | { readonly type: "mesh"; readonly mesh: AbstractMesh };

export type PrimitiveShape = Exclude<Shape, { type: "mesh" }>;

/** Returns a frozen copy. */
export function checkShape(value: unknown, scene: Scene): Shape {
  const shape = value as Shape;
  switch (shape?.type) {
    case "box": {
      checkKeys("a box shape", shape, ["type", "center", "size", "node"]);
      const size = checkVector("shape.size", shape.size);
      if (Math.min(size.x, size.y, size.z) <= 0) refuse("shape.size", size, "above 0 on every axis");
      return Object.freeze({ type: "box", size, ...checkPlace(shape, scene) });
    }
    case "sphere":
      checkKeys("a sphere shape", shape, ["type", "center", "radius", "node"]);
      return Object.freeze({
        type: "sphere",
        radius: checkPositive("shape.radius", shape.radius),
        ...checkPlace(shape, scene),
      });
    case "cylinder":
      checkKeys("a cylinder shape", shape, ["type", "center", "radius", "height", "node"]);
      return Object.freeze({
        type: "cylinder",
        radius: checkPositive("shape.radius", shape.radius),
        height: checkPositive("shape.height", shape.height),
        ...checkPlace(shape, scene),
      });
    case "mesh": {
      checkKeys("a mesh shape", shape, ["type", "mesh"]);
      const mesh = checkNode("shape.mesh", shape.mesh, scene);
      return hasTriangles(mesh)
        ? Object.freeze({ type: "mesh", mesh })
        : refuse("shape.mesh", mesh, "a mesh that has triangles");
    }
    default: {
      const given = shape as { type?: unknown } | undefined;
      const types = '"box", "sphere", "cylinder" or "mesh"';
      if (typeof given !== "object" || given === null) refuse("shape", given, `an object whose type is ${types}`);
      return refuse("shape.type", given.type, types);
    }
  }
}

function checkPlace({ center, node }: PrimitiveShape, scene: Scene): Pick<PrimitiveShape, "center" | "node"> {
  return {
    center: checkVector("shape.center", center),
    ...(node !== undefined && { node: checkNode("shape.node", node, scene) }),
  };
}

export function nodeOf(shape: Shape): TransformNode | undefined {
  return shape.type === "mesh" ? shape.mesh : shape.node;
}

/** From the shape's own coordinates, centred on it, to world space. */
export function matrixOf(shape: Shape, result: Matrix): Matrix {
  const { x, y, z } = shape.type === "mesh" ? Vector3.ZeroReadOnly : shape.center;
  Matrix.TranslationToRef(x, y, z, result);
  const node = nodeOf(shape);
  return node ? result.multiplyToRef(node.computeWorldMatrix(true), result) : result;
}

export function halfSizeOf(shape: PrimitiveShape): Vector3 {
  if (shape.type === "box") return shape.size.scale(0.5);
  return new Vector3(shape.radius, shape.type === "cylinder" ? shape.height / 2 : shape.radius, shape.radius);
}
