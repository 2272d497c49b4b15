import { Material } from "@babylonjs/core/Materials/material.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { drawOwnGlow } from "../../internals/drawing.js";

/** An opaque material with no shader, for a mesh that only Babylon's own passes draw. It hides no glow. */
export class ProxyMaterial extends Material {
  constructor(scene: Scene) {
    super("silt proxy", scene);
    this.doNotSerialize = true;
    drawOwnGlow(
      this,
      () => true,
      () => undefined,
    );
  }

  override isReadyForSubMesh(): boolean {
    return true;
  }
}
