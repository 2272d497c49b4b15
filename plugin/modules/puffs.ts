// Layers of soft sprites, which add up to clouds.

import { Constants } from "@babylonjs/core/Engines/constants.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import dust from "../../shaders/render/dust.fragment.wgsl?plain";
import dye from "../../shaders/render/dye.fragment.wgsl?plain";
import { DotLayer, type DotSource } from "../render/layers/dots.js";
import { createDotLook } from "../render/materials/looks.js";
import type { Layer, Stage } from "../render/meshes/stage.js";

/** In spacings. */
const DYE_WIDTH = 2.6;
const DUST_WIDTH = 9;
/** That of a new puff of dust, when all are drawn. */
const DUST_OPACITY = 0.24;

/** It comes before the liquid, which then refracts it. */
export function createDyeLayer(stage: Stage, source: DotSource): Layer {
  const layer = new DotLayer(stage, "dye", source, createDotLook(stage.scene, "SiltDye", dye), DYE_WIDTH);
  const { material } = layer.look;
  material.unlit = true;
  material.transparencyMode = PBRMaterial.PBRMATERIAL_ALPHABLEND;
  material.alphaMode = Constants.ALPHA_MULTIPLY;
  layer.mesh.receiveShadows = false;
  layer.mesh.alphaIndex = -3;
  return layer;
}

/** One mote in `stride` has a sprite. */
export function createDustLayer(stage: Stage, source: DotSource, stride: number): Layer {
  const layer = new DotLayer(stage, "dust", source, createDotLook(stage.scene, "SiltDust", dust), DUST_WIDTH);
  const { material } = layer.look;
  material.alpha = 1 - (1 - DUST_OPACITY) ** stride;
  material.useRadianceOverAlpha = material.useSpecularOverAlpha = false;
  return layer;
}
