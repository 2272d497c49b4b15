import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { hasTriangles } from "../../physics/shapes/mesh-shapes.js";
import { modelOf, type PebbleModel } from "../../render/meshes/pebble-model.js";
import { checkNode, refuse } from "../input/check.js";
import { checkSubstance, type Substance } from "./substance.js";

/** Returns what is needed to draw a substance as a mesh, or undefined if it is to be grains. */
export function checkGrainMesh(substance: Substance, mesh: Mesh | null, scene: Scene): PebbleModel | undefined {
  if (!checkSubstance(substance).material.isGranular) refuse("substance", substance, "granular, to be drawn as a mesh");
  if (mesh === null) return undefined;
  checkNode("mesh", mesh, scene);
  if (!(mesh instanceof Mesh) || !hasTriangles(mesh) || mesh.subMeshes.length !== 1) {
    refuse("mesh", mesh, "a Mesh with triangles of its own and one material, or null");
  }
  const model = modelOf(mesh);
  return model.shape.positions!.every(Number.isFinite) ? model : refuse("mesh", mesh, "of a finite size above 0");
}
