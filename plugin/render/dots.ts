import source from "../../shaders/simulation/include/draw.wgsl";
import { constantOf } from "../gpu/layout.js";
import type { Markers } from "../visuals/markers.js";
import type { Whitewater } from "../visuals/whitewater.js";
import { createDotLook, type Look } from "./looks.js";
import { Sprites, SQUARE, viewportHeight } from "./sprites.js";
import { isMeshReady, type Layer, type Stage } from "./stage.js";

const DOT_RANGE = constantOf(source, "DOT_RANGE");

/** Draws small balls: whitewater, lit by the scene, or the markers of a debug view, in their own colours. */
export class DotLayer implements Layer {
  private readonly look: Look;
  private readonly sprites: Sprites;

  constructor(
    stage: Stage,
    private readonly visual: Whitewater | Markers,
  ) {
    const { scene, simulation } = stage;
    const isDebug = "update" in visual;
    const { material, plugin } = (this.look = createDotLook(scene));
    this.sprites = new Sprites(stage, isDebug ? "debug view" : "whitewater", visual.output, SQUARE);
    const { mesh } = this.sprites;
    mesh.material = material;
    material.unlit = isDebug;
    mesh.applyFog = !isDebug;
    // Most of a field is inside its collider's mesh, so it is drawn over the scene.
    if (isDebug && visual.showsFields) mesh.renderingGroupId = 1;
    plugin.onBind = (uniforms) =>
      uniforms.updateFloat4(
        "siltSprite",
        viewportHeight(scene.getEngine()),
        DOT_RANGE * simulation.space.spacing,
        0,
        0,
      );
  }

  isReady(): boolean {
    return this.visual.isReady && isMeshReady(this.sprites.mesh);
  }

  update(): void {
    if ("update" in this.visual) this.visual.update();
  }

  dispose(): void {
    this.sprites.mesh.dispose();
    this.look.material.dispose();
    this.visual.dispose();
  }
}
