import { Markers } from "../../visuals/markers.js";
import type { DebugView } from "../../visuals/quality.js";
import type { Layer, Stage } from "../meshes/stage.js";
import { DotLayer } from "./dots.js";

export function createDebugLayer(stage: Stage, view: Exclude<DebugView, "none">): Layer {
  const markers = new Markers(stage.simulation, view);
  const layer = new DotLayer(stage, "debug view", markers);
  // Markers keep their own colours.
  layer.look.material.unlit = true;
  layer.mesh.applyFog = false;
  // Most of a distance field is inside its collider's mesh, so it is drawn over the scene.
  if (markers.showsFields) layer.mesh.renderingGroupId = 1;
  return layer;
}
