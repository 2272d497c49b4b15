import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Bvh } from "../../simulation/bvh/build.js";
import { drawnTrianglesOf, morphOf, shapeOfMesh } from "../shapes/mesh-shapes.js";
import { MeshShape } from "../shapes/shape.js";
import { isSkinned, Skin } from "../shapes/skin.js";
import type { Colliders } from "./colliders.js";
import type { InstanceOwner, ShapeInstance } from "./instance.js";
import { boneInstance, rigidInstances } from "./mesh-instances.js";

/** In spacings. A piece of a skinned mesh is baked again when it has bent by this much. */
const MAX_BEND = 0.25;

/** Instances that share a shape, and keep it until the next is baked. */
interface Part {
  readonly instances: ShapeInstance[];
  readonly bake: () => MeshShape;
  readonly hasBent?: () => boolean;
  isStale?: boolean;
  next?: MeshShape;
}

/** The shape instances of one mesh. They follow its morph targets and its bones, and its vertices when told to. */
export class MeshCollider {
  /** What a bake file holds of it, unless it is skinned. */
  restShape?: MeshShape;
  private readonly parts: Part[];
  private readonly skin?: Skin;
  private morph: string | undefined;

  constructor(
    private readonly mesh: AbstractMesh,
    owner: InstanceOwner,
    private readonly colliders: Colliders,
    spacing: number,
    saved?: ReadonlyMap<number, Bvh>,
  ) {
    this.morph = morphOf(mesh);
    if (!isSkinned(mesh)) {
      this.restShape = shapeOfMesh(mesh, saved);
      const bake = (): MeshShape => (this.morph ? new MeshShape(drawnTrianglesOf(mesh)) : this.restShape!);
      this.parts = [{ instances: rigidInstances(mesh, bake(), owner, colliders.movers), bake }];
      return;
    }
    mesh.skeleton!.prepare(true);
    this.skin = new Skin(mesh);
    this.parts = this.skin.pieces.map((piece, i) => {
      const matrix = new Matrix();
      const readMatrix = (): Matrix => {
        // Instances are visited in order, so the first brings the skeleton up to date for all.
        if (i === 0) mesh.skeleton?.prepare(true);
        return piece.readMatrix(matrix);
      };
      return {
        instances: [boneInstance(mesh, piece.bake(), owner, readMatrix, matrix)],
        bake: () => piece.bake(),
        hasBent: () => piece.measureBend() > MAX_BEND * spacing,
      };
    });
  }

  get instances(): ShapeInstance[] {
    return this.parts.flatMap(({ instances }) => instances);
  }

  /** Takes the mesh's vertices as they are now. */
  refresh(): void {
    if (this.mesh.isDisposed()) return;
    this.restShape &&= shapeOfMesh(this.mesh);
    this.outdate();
    this.update();
  }

  update(): void {
    const { mesh, colliders } = this;
    if (mesh.isDisposed()) return;
    if (mesh.morphTargetManager && morphOf(mesh) !== this.morph) this.outdate();
    if (this.skin) mesh.skeleton?.prepare(true);
    for (const part of this.parts) {
      if (!part.next && (part.isStale || part.hasBent?.())) {
        part.isStale = false;
        colliders.noteReshaping((part.next = part.bake()));
      }
      if (!part.next?.geometry) continue;
      for (const instance of part.instances) instance.reshape(part.next);
      part.next = undefined;
    }
  }

  private outdate(): void {
    this.morph = morphOf(this.mesh);
    if (this.skin) this.skin.positions = drawnTrianglesOf(this.mesh).positions;
    for (const part of this.parts) part.isStale = true;
  }
}
