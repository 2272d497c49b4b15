import type { IShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import type { IShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** Calls `visit` for every shadow generator in a scene. */
export function forEachGenerator(
  scene: Scene,
  visit: (generator: IShadowGenerator, light: IShadowLight) => void,
): void {
  for (const light of scene.lights)
    light.getShadowGenerators()?.forEach((generator) => visit(generator, light as IShadowLight));
}

/** The unit direction in which a light shines on the middle of a box. */
export function directionOf(light: IShadowLight, min: Vector3, max: Vector3, result: Vector3): Vector3 {
  const isTransformed = light.computeTransformedInformation();
  if (light.getClassName() === "DirectionalLight")
    result.copyFrom(isTransformed ? light.transformedDirection : light.direction);
  else Vector3.CenterToRef(min, max, result).subtractInPlace(light.getAbsolutePosition());
  return result.normalize();
}

/** Puts a mesh among a generator's casters, or takes it out. Babylon takes it out when it is disposed. */
export function setCasting(generator: IShadowGenerator, mesh: Mesh, isCasting: boolean): void {
  const casters = generator.getShadowMap()?.renderList;
  // A frame graph may be given the scene's own list.
  if (casters === mesh.getScene().meshes) return;
  const index = casters?.lastIndexOf(mesh) ?? -1;
  if (isCasting && index < 0) casters?.push(mesh);
  if (!isCasting && index >= 0) casters?.splice(index, 1);
}
