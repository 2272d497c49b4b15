import { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { checkTriangleCount, type Triangles } from "../simulation/bake.js";
import { meshForm, type Form } from "./form.js";

/** Values of Babylon's `Material.fillMode`. */
const TRIANGLE_STRIP = 7;

/** Instances and clones share their geometry, and so one bake. */
const formsByGeometry = new WeakMap<object, { checksum: number; form: Form }>();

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

/** The mesh's triangles as they are now. */
export function formOfMesh(mesh: AbstractMesh): Form {
  const triangles = trianglesOf(mesh);
  checkTriangleCount(`The mesh "${mesh.name}"`, triangles.indices.length / 3);
  const key = (mesh.isAnInstance ? (mesh as InstancedMesh).sourceMesh : (mesh as Mesh)).geometry ?? mesh;
  const checksum = checksumOf(triangles.positions) + checksumOf(triangles.indices);
  let known = formsByGeometry.get(key);
  if (!known || !Object.is(known.checksum, checksum)) {
    known = { checksum, form: meshForm(triangles) };
    formsByGeometry.set(key, known);
  }
  return known.form;
}

/** Tells whether the vertices have been edited since they were baked. */
function checksumOf(values: ArrayLike<number>): number {
  let sum = values.length;
  for (let i = 0; i < values.length; i++) sum += values[i] * (1 + (i % 251));
  return sum;
}
