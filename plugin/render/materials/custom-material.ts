import type { Material } from "@babylonjs/core/Materials/material.js";
import { ShaderMaterial, type IShaderMaterialOptions } from "@babylonjs/core/Materials/shaderMaterial.js";
import type { Scene } from "@babylonjs/core/scene.js";
import "@babylonjs/core/Shaders/ShadersInclude/clipPlaneFragment.js";
import "@babylonjs/core/Shaders/ShadersInclude/clipPlaneFragmentDeclaration.js";
import "@babylonjs/core/Shaders/ShadersInclude/clipPlaneVertex.js";
import "@babylonjs/core/Shaders/ShadersInclude/clipPlaneVertexDeclaration.js";
import "@babylonjs/core/Shaders/ShadersInclude/fogFragmentDeclaration.js";
import "@babylonjs/core/Shaders/ShadersInclude/fogVertex.js";
import "@babylonjs/core/Shaders/ShadersInclude/fogVertexDeclaration.js";
import "@babylonjs/core/Shaders/ShadersInclude/logDepthDeclaration.js";
import "@babylonjs/core/Shaders/ShadersInclude/logDepthFragment.js";
import "@babylonjs/core/Shaders/ShadersInclude/logDepthVertex.js";
import "@babylonjs/core/Shaders/ShadersInclude/meshUboDeclaration.js";
import "@babylonjs/core/Shaders/ShadersInclude/sceneUboDeclaration.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/clipPlaneFragment.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/clipPlaneFragmentDeclaration.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/clipPlaneVertex.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/clipPlaneVertexDeclaration.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/fogFragmentDeclaration.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/fogVertex.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/fogVertexDeclaration.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/logDepthDeclaration.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/logDepthFragment.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/logDepthVertex.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/meshUboDeclaration.js";
import "@babylonjs/core/ShadersWGSL/ShadersInclude/sceneUboDeclaration.js";
import { jitterOf } from "../../internals/drawing.js";
import { translated } from "./glsl.js";
import { watchForRefusal } from "./refusal.js";

/** A material of Silt's own shaders, which is blended into its target. */
export function createBlendedMaterial(
  name: string,
  scene: Scene,
  shaders: { vertex: string; fragment: string; alphaMode: number },
  inputs: Pick<IShaderMaterialOptions, "attributes" | "uniforms" | "uniformBuffers" | "samplers">,
): ShaderMaterial {
  const { isWebGPU } = scene.getEngine();
  const shaderLanguage = isWebGPU ? 1 : 0;
  const sources = {
    vertexSource: translated(shaders.vertex, shaderLanguage),
    fragmentSource: translated(shaders.fragment, shaderLanguage),
  };
  // In WebGL, Babylon has the mesh's matrix as a plain uniform.
  const world = isWebGPU
    ? { uniformBuffers: [...inputs.uniformBuffers, "Mesh"] }
    : { uniforms: [...inputs.uniforms, "world"] };
  const material = new ShaderMaterial(`silt ${name}`, scene, sources, {
    ...inputs,
    ...world,
    shaderLanguage,
    needAlphaBlending: true,
    useClipPlane: true,
  });
  material.alphaMode = shaders.alphaMode;
  material.doNotSerialize = true;
  watchForRefusal(material);
  return material;
}

/** Keeps a material that uses include/project.wgsl exactly over another that draws the same surface. */
export function alignWith(material: ShaderMaterial, other: Material): void {
  material.options.uniforms.push("siltJitter");
  material.onBindObservable.add((mesh) => {
    const { x, y } = jitterOf(other);
    mesh.subMeshes[0].effect?.setFloat2("siltJitter", x, y);
  });
}

/** The exponent that takes a colour from gamma space to that of the scene's render target. */
export function gammaOf(scene: Scene): number {
  return scene.imageProcessingConfiguration.applyByPostProcess ? 2.2 : 1;
}
