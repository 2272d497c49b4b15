import type { Material } from "@babylonjs/core/Materials/material.js";
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";

/** What is kept of a user's mesh, which may then be disposed. Its longest side is 1, and it is centred. */
export interface PebbleModel {
  readonly shape: VertexData;
  readonly material: Material | null;
  readonly sideOrientation: number;
}

export function modelOf(mesh: Mesh): PebbleModel {
  const { positions, normals, uvs, colors, indices } = VertexData.ExtractFromMesh(mesh, true, true);
  const shape = Object.assign(new VertexData(), { positions, normals, uvs, colors, indices });
  if (!indices?.length) shape.indices = Array.from({ length: positions!.length / 3 }, (_, i) => i);
  // This also reverses the winding of a mirrored mesh's triangles, as Babylon does when it draws one.
  shape.transform(mesh.computeWorldMatrix(true));
  const { minimumWorld, maximumWorld, centerWorld } = mesh.getBoundingInfo().boundingBox;
  const longest = Math.max(...maximumWorld.subtract(minimumWorld).asArray());
  shape.transform(
    Matrix.Compose(Vector3.One().scale(1 / longest), Quaternion.Identity(), centerWorld.scale(-1 / longest)),
  );
  return { shape, material: mesh.material, sideOrientation: mesh.sideOrientation };
}
