import type { IShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { PEBBLE } from "#shaders/visuals/pebbles.wgsl";
import { Pebbles } from "../../visuals/pebbles.js";
import type { Attributes } from "../meshes/feed.js";
import type { PebbleModel } from "../meshes/pebble-model.js";
import { forEachGenerator, setCasting } from "../meshes/shadows.js";
import { isMeshReady, type Layer, type Stage } from "../meshes/stage.js";

const ATTRIBUTES: Attributes<typeof PEBBLE> = {
  world0: ["rightXY", "shorts"],
  world1: ["upXY", "shorts"],
  world2: ["forwardXY", "shorts"],
  world3: ["x", "floats"],
  instanceColor: ["color", "bytes"],
};

/** Draws one granular material as thin instances of a user's mesh, with that mesh's own material. */
export class PebbleLayer implements Layer {
  private readonly pebbles: Pebbles;
  private readonly mesh: Mesh;

  constructor(
    private readonly stage: Stage,
    material: number,
    model: PebbleModel,
  ) {
    const { width, output } = (this.pebbles = new Pebbles(stage.simulation, material, model.shape.indices!.length));
    this.mesh = stage.createMesh("pebbles", output, ATTRIBUTES, (mesh) => {
      model.shape
        .clone()
        .transform(Matrix.Scaling(width, width, width))
        .applyToMesh(mesh);
      mesh.material = model.material;
      mesh.sideOrientation = model.sideOrientation;
    });
  }

  isReady(): boolean {
    return this.pebbles.isReady() && isMeshReady(this.mesh);
  }

  update(): void {
    this.pebbles.beforeDrawing();
    forEachGenerator(this.stage.scene, this.castShadow);
  }

  dispose(): void {
    this.mesh.dispose();
    this.pebbles.dispose();
  }

  private readonly castShadow = (generator: IShadowGenerator): void =>
    setCasting(generator, this.mesh, this.stage.castsShadows);
}
