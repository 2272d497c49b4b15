import { ImportMeshAsync, type Scene, type ShadowGenerator, type TransformNode } from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { findModelAsync } from "./model-files.js";

export interface Model {
  readonly root: TransformNode;
  /** The first node of that name. */
  readonly part: (name: string) => TransformNode;
}

/** Loads a model, by its file's name without the extension. */
export async function loadModelAsync(name: string, scene: Scene, shadows: ShadowGenerator): Promise<Model> {
  const { meshes, transformNodes } = await ImportMeshAsync(await findModelAsync(name), scene, {
    pluginExtension: ".glb",
  });
  const nodes = [...meshes, ...transformNodes];
  // No node is turned in the files, and Euler angles read better in the demos.
  for (const node of nodes) node.rotationQuaternion = null;
  for (const mesh of meshes) {
    mesh.receiveShadows = true;
    if (mesh.material?.alpha === 1) shadows.addShadowCaster(mesh, false);
  }
  const part = (wanted: string): TransformNode => {
    const node = nodes.find((each) => each.name === wanted);
    if (!node) throw new Error(`${name}.glb has no node named "${wanted}".`);
    return node;
  };
  meshes[0].name = `${name}.glb`;
  return { root: meshes[0], part };
}
