import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import fragment from "#shaders/render/sand/contact-shadow.fragment.wgsl?plain";
import vertex from "#shaders/render/sand/contact-shadow.vertex.wgsl?plain";
import { SandSurface } from "../../visuals/sand-surface.js";
import { alignWith, createBlendedMaterial, gammaOf } from "../materials/custom-material.js";
import { SURFACE_ATTRIBUTES } from "../meshes/feed.js";
import type { StageMesh } from "../meshes/stage-mesh.js";
import { isMeshReady, type Stage } from "../meshes/stage.js";

/** Draws the sand's mesh twice: lit, and then as the contact shadow on the floor that shows through its foot. */
export class SandMeshes {
  private readonly surface: SandSurface;
  private readonly skin: StageMesh;
  private readonly contact: StageMesh;
  private readonly shadow: ShaderMaterial;

  constructor(
    private readonly stage: Stage,
    private readonly material: Material,
    cell: number,
  ) {
    this.surface = new SandSurface(stage.simulation, cell);
    this.skin = this.createMesh("sand");
    stage.makePickable(this.skin, true);
    this.contact = this.createMesh("sand contact shadows");
    this.contact.material = this.shadow = createBlendedMaterial(
      "contact shadows",
      stage.scene,
      { vertex, fragment, alphaMode: Constants.ALPHA_MULTIPLY },
      {
        attributes: ["position", "normal", "film"],
        uniforms: ["siltSpacing", "siltGamma"],
        uniformBuffers: ["Scene"],
        samplers: [],
      },
    ).setFloat("siltSpacing", stage.simulation.space.spacing);
    alignWith(this.shadow, material);
    this.contact.role = "overlay";
    this.contact.alphaIndex = -4;
  }

  /** The caller disposes it. */
  createMesh(name: string): StageMesh {
    const mesh = this.stage.createMesh(name, this.surface.output, SURFACE_ATTRIBUTES);
    mesh.material = this.material;
    return mesh;
  }

  isReady(): boolean {
    return [this.surface.isReady(), isMeshReady(this.skin), isMeshReady(this.contact)].every(Boolean);
  }

  update(): void {
    this.surface.beforeDrawing();
    this.shadow.setFloat("siltGamma", gammaOf(this.stage.scene));
  }

  dispose(): void {
    for (const resource of [this.skin, this.contact, this.shadow, this.surface]) resource.dispose();
  }
}
