import { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { SiltError } from "../../errors.js";
import { checkTriangleCount } from "../../simulation/bvh/baking.js";
import type { Bvh, Triangles } from "../../simulation/bvh/build.js";
import { fingerprintOf } from "../../simulation/bvh/fingerprint.js";
import { MeshShape } from "./shape.js";

/** Values of Babylon's `Material.fillMode`. */
const TRIANGLE_STRIP = 7;

/** Instances and clones share their geometry, and so one BVH. */
const shapesByGeometry = new WeakMap<object, MeshShape>();

export function hasTriangles(node: Node): node is AbstractMesh {
  return node instanceof AbstractMesh && node.getTotalVertices() >= 3 && !node.getClassName().includes("Lines");
}

export function trianglesOf(mesh: AbstractMesh): Triangles {
  const positions = mesh.getVerticesData("position") ?? [];
  const stored = mesh.getIndices();
  const indices = stored?.length ? stored : Uint32Array.from({ length: positions.length / 3 }, (_, i) => i);
  if (mesh.material?.fillMode !== TRIANGLE_STRIP) return { positions, indices };
  const corner = (t: number, k: number): number => indices[t + (t % 2 === 1 ? 2 - k : k)];
  return {
    positions,
    indices: Uint32Array.from({ length: 3 * (indices.length - 2) }, (_, i) => corner(Math.floor(i / 3), i % 3)),
  };
}

/** The influences of a mesh's morph targets, or undefined if none is on. */
export function morphOf({ morphTargetManager: manager }: AbstractMesh): string | undefined {
  const influences = Array.from({ length: manager?.numTargets ?? 0 }, (_, i) => manager!.getTarget(i).influence);
  return influences.some((influence) => influence !== 0) ? influences.join() : undefined;
}

/** With its morph targets, and without its skeleton. */
export function drawnTrianglesOf(mesh: AbstractMesh): Triangles {
  const triangles = trianglesOf(mesh);
  return morphOf(mesh) ? { ...triangles, positions: mesh.getPositionData(false, true) ?? [] } : triangles;
}

/** A collision shape of the mesh's triangles as they are now, without morph targets. If there are `saved` BVHs, one of them must match. */
export function shapeOfMesh(mesh: AbstractMesh, saved?: ReadonlyMap<number, Bvh>): MeshShape {
  const triangles = trianglesOf(mesh);
  checkTriangleCount(`The mesh "${mesh.name}"`, triangles.indices.length / 3);
  const bvh = saved?.get(fingerprintOf(triangles));
  if (saved && !bvh) {
    const message = `bake was not made from the mesh "${mesh.name}" as it is now. Leave bake out, and save a new one.`;
    throw new SiltError("invalid-file", message);
  }
  const key = (mesh.isAnInstance ? (mesh as InstancedMesh).sourceMesh : (mesh as Mesh)).geometry ?? mesh;
  let shape = shapesByGeometry.get(key);
  if (!shape?.baking.isOf(triangles)) {
    shape = new MeshShape(triangles, 0, bvh);
    shapesByGeometry.set(key, shape);
  }
  return shape;
}
