import { CreateBox, DynamicTexture, Vector4, type Mesh, type PBRMaterial } from "@babylonjs/core";
import type { Stage } from "./stage.js";

/** A board 24 by 8 cm, with a few words on the side towards +z. */
export function createSign(stage: Stage, text: string): Mesh {
  const faceUV = [new Vector4(1, 0, 0, 1), ...Array<Vector4>(5).fill(Vector4.Zero())];
  const board = CreateBox(text, { width: 0.24, height: 0.08, depth: 0.012, faceUV, wrap: true }, stage.scene);
  const lettering = new DynamicTexture(text, { width: 384, height: 128 }, stage.scene, true);
  lettering.drawText(text, null, 84, "bold 54px Georgia, serif", "#33261c", "#f3ead8");
  (stage.paint(board, "#ffffff", 0.7).material as PBRMaterial).albedoTexture = lettering;
  return board;
}
