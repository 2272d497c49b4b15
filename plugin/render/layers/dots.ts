import { Constants } from "@babylonjs/core/Engines/constants.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { DOT_RANGE } from "#shaders/simulation/include/draw.wgsl";
import type { SpriteLayer, SpriteOutput } from "../../simulation/extensions/output.js";
import { createDotLook, type Look } from "../materials/looks.js";
import { Sprites, SQUARE, viewportHeight } from "../meshes/sprites.js";
import type { StageMesh } from "../meshes/stage-mesh.js";
import { isMeshReady, type Layer, type Stage } from "../meshes/stage.js";

/** What writes a layer's sprites. */
export interface DotSource {
  readonly output: SpriteOutput;
  isReady?(): boolean;
  beforeDrawing?(): void;
  dispose?(): void;
}

/** Draws round sprites: by default as small balls, lit by the scene. It owns its look and its source. */
export class DotLayer implements Layer {
  readonly mesh: StageMesh;

  constructor(
    stage: Stage,
    name: string,
    private readonly source: DotSource,
    readonly look: Look = createDotLook(stage.scene),
    /** In spacings. */
    widest = DOT_RANGE,
  ) {
    const { scene, simulation } = stage;
    this.mesh = new Sprites(stage, name, source.output, SQUARE).mesh;
    this.mesh.role = "overlay";
    this.mesh.material = look.material;
    const width = widest * simulation.space.spacing;
    look.plugin.onBind = (uniforms) =>
      uniforms.updateFloat4("siltSprite", viewportHeight(scene.getEngine()), width, 0, 0);
  }

  isReady(): boolean {
    return this.source.isReady?.() !== false && isMeshReady(this.mesh);
  }

  update(): void {
    this.source.beforeDrawing?.();
  }

  dispose(): void {
    this.mesh.dispose();
    this.look.material.dispose();
    this.source.dispose?.();
  }
}

/** Draws the sprites of an extension, which goes on owning them. */
export function createSpriteLayer(stage: Stage, { name, output, cloud }: SpriteLayer): Layer {
  if (!cloud) return new DotLayer(stage, name, { output });
  const look = createDotLook(stage.scene, `Silt${name[0].toUpperCase()}${name.slice(1)}`, cloud.fragment);
  const layer = new DotLayer(stage, name, { output }, look, cloud.width);
  const { material } = look;
  if (cloud.opacity === undefined) {
    material.unlit = true;
    material.transparencyMode = PBRMaterial.PBRMATERIAL_ALPHABLEND;
    material.alphaMode = Constants.ALPHA_MULTIPLY;
    layer.mesh.receiveShadows = false;
    layer.mesh.alphaIndex = -3;
  } else {
    material.alpha = cloud.opacity;
    material.useRadianceOverAlpha = material.useSpecularOverAlpha = false;
  }
  return layer;
}
