import { Buffer } from "@babylonjs/core/Buffers/buffer.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { SpriteOutput } from "../../simulation/extensions/output.js";
import { withPrevious } from "./feed.js";
import type { StageMesh } from "./stage-mesh.js";
import type { Stage } from "./stage.js";

/** Strips of two triangles. The chip is uneven, and has an area of 1. */
export const CHIP = [-0.48, -0.52, 0.56, -0.42, -0.5, 0.46, 0.44, 0.58];
export const SQUARE = [-0.5, -0.5, 0.5, -0.5, -0.5, 0.5, 0.5, 0.5];

const right = new Vector3();
const up = new Vector3();
const corner = new Vector3();

/**
 * Sprites as thin instances of a flat shape. Silt's shaders turn each to the camera. Babylon's own, for shadows, depth
 * and highlights, draw the shape as `face` last set it.
 */
export class Sprites {
  readonly mesh: StageMesh;
  private readonly positions = new Float32Array(12);
  private readonly facing = new Vector3();
  private width = 0;

  constructor(
    stage: Stage,
    name: string,
    output: SpriteOutput,
    private readonly corners: readonly number[],
  ) {
    this.mesh = stage.createMesh(name, output, { world3: ["position", "floats"], look: ["look", "bytes"] }, (mesh) => {
      mesh.isUnIndexed = true;
      // These are the mesh's own and not its material's, which may draw a closed surface too.
      mesh.overrideRenderingFillMode = Constants.MATERIAL_TriangleStripDrawMode;
      mesh.onBeforeDrawObservable.add(() => (mesh.getEngine().depthCullingState.cull = false));
      mesh.setVerticesData("position", this.positions, true);
      // A sprite has only the last column of an instance's matrix. The others are constant, and go with the corners.
      const data = [0, 2, 4, 6].flatMap((k) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, corners[k], corners[k + 1]]);
      const buffer = new Buffer(mesh.getEngine(), data, false, 14);
      const fields = { world0: [0, 4], world1: [4, 4], world2: [8, 4], corner: [12, 2], normal: [4, 3] };
      for (const [kind, [offset, size]] of Object.entries(withPrevious(fields)))
        mesh.setVerticesBuffer(buffer.createVertexBuffer(kind, offset, size));
      mesh.onDisposeObservable.add(() => buffer.dispose());
    });
  }

  /** Orients the shape perpendicular to a unit direction, and moves it along that by `setback`. */
  face(direction: Vector3, width: number, setback = 0): void {
    if (width === this.width && direction.equalsWithEpsilon(this.facing, 0.01)) return;
    this.width = width;
    this.facing.copyFrom(direction).getNormalToRef(right);
    Vector3.CrossToRef(direction, right, up);
    for (let k = 0; k < 4; k++) {
      direction.scaleToRef(setback, corner);
      right.scaleAndAddToRef(width * this.corners[2 * k], corner);
      up.scaleAndAddToRef(width * this.corners[2 * k + 1], corner);
      corner.toArray(this.positions, 3 * k);
    }
    this.mesh.updateVerticesData("position", this.positions);
  }
}

/** In pixels. */
export function viewportWidth(engine: AbstractEngine): number {
  return engine.getRenderWidth() * (engine.currentViewport?.width ?? 1);
}

export function viewportHeight(engine: AbstractEngine): number {
  return engine.getRenderHeight() * (engine.currentViewport?.height ?? 1);
}
