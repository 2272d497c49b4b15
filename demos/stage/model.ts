import { ImportMeshAsync, type Scene, type ShadowGenerator, type TransformNode } from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";

const URLS = import.meta.glob<string>("../../assets/built/*.glb", { eager: true, import: "default", query: "?url" });

export interface Model {
  readonly root: TransformNode;
  /** The first node of that name. */
  readonly part: (name: string) => TransformNode;
}

/** Loads a file of assets/built, by its name without the extension. */
export async function loadModelAsync(name: string, scene: Scene, shadows: ShadowGenerator): Promise<Model> {
  const { meshes, transformNodes } = await ImportMeshAsync(URLS[`../../assets/built/${name}.glb`], scene);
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
