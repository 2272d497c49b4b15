import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { finish } from "../../simulation/bvh/slices.js";
import { weld } from "../../simulation/bvh/solids.js";
import { drawnTrianglesOf } from "./mesh-shapes.js";
import { boxAround, MeshShape } from "./shape.js";

/** How far a piece has bent is judged from this many of its vertices, those that other bones move most. */
const PROBES = 24;

const boneMatrix = new Matrix();
const [point, moved] = [new Vector3(), new Vector3()];

export function isSkinned(mesh: AbstractMesh): boolean {
  return mesh.skeleton !== null && mesh.isVerticesDataPresent("matricesWeights");
}

/** A skinned mesh, cut into a closed piece for each bone. */
export class Skin {
  readonly pieces: Piece[];
  /** Before skinning. */
  positions: ArrayLike<number>;
  private readonly influences: [bone: number, weight: number][][] = [];

  constructor(readonly mesh: AbstractMesh) {
    const { positions, indices } = drawnTrianglesOf(mesh);
    this.positions = positions;
    for (const suffix of ["", "Extra"]) {
      const bones = mesh.getVerticesData(`matricesIndices${suffix}`) ?? [];
      mesh.getVerticesData(`matricesWeights${suffix}`)?.forEach((weight, i) => {
        if (weight > 0) (this.influences[i >> 2] ??= []).push([bones[i], weight]);
      });
    }

    // Vertices that are split along a seam are joined, so that the cuts close.
    const welded = finish(weld(positions));
    const corners = Array.from(indices, (vertex) => welded[vertex]);
    const byBone = new Map<number, number[]>();
    for (let t = 0; t + 2 < corners.length; t += 3) {
      const triangle = corners.slice(t, t + 3);
      const bone = this.heaviestBoneOf(triangle);
      byBone.set(bone, byBone.get(bone) ?? []);
      byBone.get(bone)!.push(...triangle);
    }
    const edges = new Set(edgesOf(corners).map(String));
    this.pieces = [...byBone].map(([bone, own]) => new Piece(this, bone, own, cutsOf(own, edges)));
  }

  weightOf(vertex: number, bone: number): number {
    return this.influences[vertex]?.find(([each]) => each === bone)?.[1] ?? 0;
  }

  /** From the bind pose to the skeleton's current pose. */
  readBone(bone: number, result: Matrix): Matrix {
    const matrices = this.mesh.skeleton?.getTransformMatrices(this.mesh);
    return matrices ? Matrix.FromArrayToRef(matrices, 16 * bone, result) : result.copyFrom(Matrix.IdentityReadOnly);
  }

  readSkinned(vertex: number, result: Vector3): Vector3 {
    Vector3.FromArrayToRef(this.positions, 3 * vertex, point);
    result.setAll(0);
    for (const [bone, weight] of this.influences[vertex] ?? []) {
      Vector3.TransformCoordinatesToRef(point, this.readBone(bone, boneMatrix), moved).scaleAndAddToRef(weight, result);
    }
    return result;
  }

  private heaviestBoneOf(triangle: number[]): number {
    const bones = triangle.flatMap((vertex) => this.influences[vertex]?.map(([bone]) => bone) ?? []);
    const weightOf = (bone: number): number => triangle.reduce((sum, vertex) => sum + this.weightOf(vertex, bone), 0);
    return bones.reduce((best, bone) => (weightOf(bone) > weightOf(best) ? bone : best), bones[0] ?? 0);
  }
}

/** The triangles that one bone moves most. They go with it rigidly, and are baked again when they have bent. */
export class Piece {
  private readonly vertices: number[];
  private readonly indices: number[];
  /** For each cut, the places in `vertices` of those around it. */
  private readonly rims: number[][];
  /** The vertices as last baked, in the bone's frame, the probes first. */
  private baked: Vector3[] = [];
  /** From its shape, which is centred so that it turns about its own middle, to the bind pose. */
  private readonly toBindPose: Matrix;

  constructor(
    private readonly skin: Skin,
    private readonly bone: number,
    corners: number[],
    cuts: Edge[][],
  ) {
    this.vertices = [...new Set(corners)].sort((a, b) => skin.weightOf(a, bone) - skin.weightOf(b, bone));
    const { center } = boxAround(
      this.vertices.flatMap((vertex) => Vector3.FromArray(skin.positions, 3 * vertex).asArray()),
    );
    this.toBindPose = Matrix.Translation(center.x, center.y, center.z);
    const places = new Map(this.vertices.map((vertex, i) => [vertex, i]));
    const placeOf = (vertex: number): number => places.get(vertex)!;
    this.rims = cuts.map((cut) => cut.map(([from]) => placeOf(from)));
    // A fan closes each cut.
    const fans = cuts.flatMap((cut, k) => cut.flatMap(([from, to]) => [placeOf(to), placeOf(from), places.size + k]));
    this.indices = [...corners.map(placeOf), ...fans];
  }

  /** From its shape to world space. */
  readMatrix(result: Matrix): Matrix {
    return this.readPose(result).multiplyToRef(this.skin.mesh.computeWorldMatrix(true), result);
  }

  /** How far its surface is from where it was last baked, in world space. */
  measureBend(): number {
    const toWorld = this.readMatrix(new Matrix());
    const bends = this.poseOf(this.vertices.slice(0, PROBES)).map((place, i) =>
      Vector3.TransformNormal(place.subtractInPlace(this.baked[i]), toWorld).length(),
    );
    return Math.max(...bends);
  }

  bake(): MeshShape {
    const baked = (this.baked = this.poseOf(this.vertices));
    const hubs = this.rims.map((rim) =>
      rim.reduce((sum, i) => sum.addInPlace(baked[i]), Vector3.Zero()).scale(1 / rim.length),
    );
    return new MeshShape({ positions: [...baked, ...hubs].flatMap((place) => place.asArray()), indices: this.indices });
  }

  private readPose(result: Matrix): Matrix {
    return this.toBindPose.multiplyToRef(this.skin.readBone(this.bone, result), result);
  }

  private poseOf(vertices: number[]): Vector3[] {
    const toBone = this.readPose(new Matrix()).invert();
    return vertices.map((vertex) => Vector3.TransformCoordinates(this.skin.readSkinned(vertex, new Vector3()), toBone));
  }
}

type Edge = [from: number, to: number];

function edgesOf(corners: number[]): Edge[] {
  return corners.map((from, i) => [from, corners[i % 3 === 2 ? i - 2 : i + 1]]);
}

/** The chains of edges along which some triangles meet the rest of a mesh that has `allEdges`. */
function cutsOf(corners: number[], allEdges: Set<string>): Edge[][] {
  const edges = edgesOf(corners);
  const own = new Set(edges.map(String));
  const left = new Set(edges.filter(([from, to]) => !own.has(`${to},${from}`) && allEdges.has(`${to},${from}`)));
  const cuts: Edge[][] = [];
  for (const first of left) {
    const cut = [first];
    left.delete(first);
    for (const [, end] of cut) for (const next of left) if (next[0] === end && left.delete(next)) cut.push(next);
    cuts.push(cut);
  }
  return cuts;
}
