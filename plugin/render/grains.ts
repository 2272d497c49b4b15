import { BoundingInfo } from "@babylonjs/core/Culling/boundingInfo.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { GRAIN_WORK, SPRITE } from "../simulation/layouts.js";
import type { Simulation } from "../simulation/simulation.js";
import { GrainPlugin } from "./grain-plugin.js";
import { instanceAttribute, lend } from "./shared-buffer.js";

/** A strip of two triangles: an uneven chip of area 1. The shader turns it to face the camera. */
const CORNERS = [-0.48, -0.52, 0, 0.56, -0.42, 0, -0.5, 0.46, 0, 0.44, 0.58, 0];

/** Draws the visible grains as instances of one chip, as many as the GPU has counted. */
export class GrainRenderer {
  private readonly mesh: Mesh;
  private readonly material: PBRMaterial;
  private readonly plugin: GrainPlugin;

  constructor(
    scene: Scene,
    private readonly simulation: Simulation,
  ) {
    const material = (this.material = new PBRMaterial("silt grains", scene));
    material.metallic = 0;
    material.roughness = 0.9;
    material.fillMode = PBRMaterial.TriangleStripDrawMode;
    material.backFaceCulling = false;
    material.doNotSerialize = true;
    this.plugin = new GrainPlugin(material);

    const engine = scene.getEngine();
    const sprites = lend(simulation.buffers.get("sprites"));
    const mesh = (this.mesh = new Mesh("silt grains", scene));
    mesh.setVerticesData("position", CORNERS);
    mesh.setVerticesData("normal", [0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0]);
    mesh.isUnIndexed = true;
    mesh.setVerticesBuffer(instanceAttribute(engine, sprites, SPRITE, "position", "grainPosition"));
    mesh.setVerticesBuffer(instanceAttribute(engine, sprites, SPRITE, "look", "grainLook"));
    mesh.material = material;
    mesh.receiveShadows = true;
    mesh.isPickable = false;
    mesh.doNotSerialize = true;
    // The chip says nothing of where the grains are, and must not count when a camera frames the scene.
    mesh.alwaysSelectAsActiveMesh = true;
    mesh.setBoundingInfo(new BoundingInfo(Vector3.Zero(), Vector3.Zero()));

    const counts = lend(simulation.buffers.get("grainWork"));
    const offset = 4 * GRAIN_WORK.fields.get("vertexCount")!.offset;
    const boundPasses = new Set<number>();
    mesh.onBeforeBindObservable.add(() => {
      if (boundPasses.has(engine.currentRenderPassId)) return;
      boundPasses.add(engine.currentRenderPassId);
      mesh.subMeshes[0].setIndirectDrawBuffer(counts, offset, engine.currentRenderPassId);
    });
  }

  updateMaterials(): void {
    const { materials, settings } = this.simulation;
    this.plugin.setPalette(materials.list, settings.spacing, settings.grainsPerParticle);
  }

  isReady(): boolean {
    return this.mesh.isDisposed() || this.mesh.isReady(true);
  }

  dispose(): void {
    this.mesh.dispose();
    this.material.dispose();
  }
}
