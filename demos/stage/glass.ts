import { Color3, PBRMaterial, type Scene } from "@babylonjs/core";

/** For a single wall, seen from both sides. It reflects more than real glass, to make up for bending no light. */
export function createGlass(scene: Scene): PBRMaterial {
  return Object.assign(new PBRMaterial("glass", scene), {
    albedoColor: new Color3(0.35, 0.6, 0.62),
    alpha: 0.14,
    metallic: 0,
    roughness: 0.08,
    indexOfRefraction: 2.2,
    environmentIntensity: 2,
    backFaceCulling: false,
    twoSidedLighting: true,
  });
}
