import type { IShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { Pebbles } from "../../visuals/pebbles.js";
import type { Attributes } from "../meshes/feed.js";
import { forEachGenerator, setCasting } from "../meshes/shadows.js";
import { isMeshReady, type Layer, type Stage } from "../meshes/stage.js";

const ATTRIBUTES: Attributes = {
  world0: ["rightXY", "shorts"],
  world1: ["upXY", "shorts"],
  world2: ["forwardXY", "shorts"],
  world3: ["x", "floats"],
  instanceColor: ["color", "bytes"],
};

/** What is kept of a user's mesh, which may then be disposed. Its longest side is 1, and it is centred. */
export interface PebbleModel {
  readonly shape: VertexData;
  readonly material: Material | null;
  readonly sideOrientation: number;
}

export function modelOf(mesh: Mesh): PebbleModel {
  const { positions, normals, uvs, colors, indices } = VertexData.ExtractFromMesh(mesh, true, true);
  const shape = Object.assign(new VertexData(), { positions, normals, uvs, colors, indices });
  if (!indices?.length) shape.indices = Array.from({ length: positions!.length / 3 }, (_, i) => i);
  // This also turns a mirrored mesh's triangles round, as Babylon does when it draws one.
  shape.transform(mesh.computeWorldMatrix(true));
  const { minimumWorld, maximumWorld, centerWorld } = mesh.getBoundingInfo().boundingBox;
  const longest = Math.max(...maximumWorld.subtract(minimumWorld).asArray());
  shape.transform(
    Matrix.Compose(Vector3.One().scale(1 / longest), Quaternion.Identity(), centerWorld.scale(-1 / longest)),
  );
  return { shape, material: mesh.material, sideOrientation: mesh.sideOrientation };
}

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
    return this.pebbles.isReady && isMeshReady(this.mesh);
  }

  update(): void {
    this.pebbles.update();
    forEachGenerator(this.stage.scene, this.castShadow);
  }

  dispose(): void {
    this.mesh.dispose();
    this.pebbles.dispose();
  }

  private readonly castShadow = (generator: IShadowGenerator): void =>
    setCasting(generator, this.mesh, this.stage.castsShadows);
}
