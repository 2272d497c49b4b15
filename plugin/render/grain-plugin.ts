import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import type { Material as BabylonMaterial } from "@babylonjs/core/Materials/material.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { UniformBuffer } from "@babylonjs/core/Materials/uniformBuffer.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import fragmentSource from "../../shaders/render/grain.fragment.wgsl";
import vertexSource from "../../shaders/render/grain.vertex.wgsl";
import { MAX_MATERIALS } from "../simulation/layouts.js";
import type { Material } from "../simulation/materials.js";

/** Grains are drawn this wide, as a share of their spacing. Enough layers are drawn that nothing shows through. */
const GRAIN_WIDTH = 0.8;

/** With few grains they are drawn wider, so that those of one particle cover this many spacings squared. */
const MIN_COVER = 2;

/** Makes one of Babylon's materials draw grains, so that the scene's lights, shadows and fog all apply. */
export class GrainPlugin extends MaterialPluginBase {
  /** For each material: linear colour, and the size of a grain in metres. */
  private readonly paletteData = new Float32Array(4 * MAX_MATERIALS);
  private readonly palette: RawTexture;

  constructor(material: BabylonMaterial) {
    super(material, "SiltGrain", 200, undefined, true, true);
    this.palette = RawTexture.CreateRGBATexture(
      this.paletteData,
      MAX_MATERIALS,
      1,
      material.getScene(),
      false,
      false,
      Constants.TEXTURE_NEAREST_SAMPLINGMODE,
      Constants.TEXTURETYPE_FLOAT,
    );
  }

  setPalette(materials: readonly Material[], spacing: number, grainsPerParticle: number): void {
    const size =
      spacing *
      Math.max(GRAIN_WIDTH / Math.cbrt(grainsPerParticle || 1), Math.sqrt(MIN_COVER / (grainsPerParticle || 1)));
    materials.forEach(({ color: { r, g, b }, grainSize }, i) => {
      new Color3(r, g, b).toLinearSpace().toArray(this.paletteData, 4 * i);
      this.paletteData[4 * i + 3] = Math.max(size, Math.min(grainSize, spacing));
    });
    this.palette.update(this.paletteData);
  }

  override getClassName(): string {
    return "SiltGrainPlugin";
  }

  override isCompatible(): boolean {
    return true;
  }

  override getAttributes(attributes: string[]): void {
    attributes.push("grainPosition", "grainLook");
  }

  override getSamplers(samplers: string[]): void {
    samplers.push("grainPalette");
  }

  override bindForSubMesh(uniforms: UniformBuffer): void {
    uniforms.setTexture("grainPalette", this.palette);
  }

  override getCustomCode(stage: string): Record<string, string> {
    return sectionsOf(stage === "vertex" ? vertexSource : fragmentSource);
  }

  override dispose(): void {
    this.palette.dispose();
  }
}

/** Splits a shader at its `#at NAME` lines, which name the places in Babylon's shader where the code goes. */
function sectionsOf(source: string): Record<string, string> {
  const sections = source.split(/^#at /m).slice(1);
  return Object.fromEntries(sections.map((section) => section.split(/\n(.*)/s, 2) as [string, string]));
}
