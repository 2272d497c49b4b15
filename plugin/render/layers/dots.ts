import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import source from "../../../shaders/simulation/include/draw.wgsl";
import { constantOf } from "../../gpu/layout.js";
import type { Markers } from "../../visuals/markers.js";
import type { Output } from "../../visuals/visual.js";
import { createDotLook, type Look } from "../materials/looks.js";
import { Sprites, SQUARE, viewportHeight } from "../meshes/sprites.js";
import { isMeshReady, type Layer, type Stage } from "../meshes/stage.js";

const DOT_RANGE = constantOf(source, "DOT_RANGE");

/** What writes a layer's sprites. */
export interface DotSource {
  readonly output: Output;
  readonly isReady?: boolean;
  update?(): void;
  dispose?(): void;
}

/** Draws round sprites: by default as small balls, lit by the scene. It owns its look and its source. */
export class DotLayer implements Layer {
  readonly mesh: Mesh;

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
    this.mesh.material = look.material;
    const width = widest * simulation.space.spacing;
    look.plugin.onBind = (uniforms) =>
      uniforms.updateFloat4("siltSprite", viewportHeight(scene.getEngine()), width, 0, 0);
  }

  isReady(): boolean {
    return this.source.isReady !== false && isMeshReady(this.mesh);
  }

  update(): void {
    this.source.update?.();
  }

  dispose(): void {
    this.mesh.dispose();
    this.look.material.dispose();
    this.source.dispose?.();
  }
}

/** Markers keep their own colours. */
export function createDebugLayer(stage: Stage, markers: Markers): Layer {
  const layer = new DotLayer(stage, "debug view", markers);
  layer.look.material.unlit = true;
  layer.mesh.applyFog = false;
  // Most of a field is inside its collider's mesh, so it is drawn over the scene.
  if (markers.showsFields) layer.mesh.renderingGroupId = 1;
  return layer;
}
