import { Scalar, Vector3 } from "@babylonjs/core";
import type { Quality, SiltWorldOptions } from "babylonjs-silt";
import type { Demo } from "./demo.js";

/** The room for particles at a demo's spacing for a GPU. */
const CAPACITY = 65_536;

export function worldOptionsFor(
  demo: Demo,
  settings: { isSoftware: boolean; quality: Quality; spacing?: number },
): SiltWorldOptions {
  const { isSoftware, quality, spacing = isSoftware ? demo.spacing.software : demo.spacing.gpu } = settings;
  return {
    spacing,
    quality,
    capacity: Math.round(CAPACITY * Scalar.Clamp((demo.spacing.gpu / spacing) ** 3, 1 / 32, 2)),
    grainsPerParticle: isSoftware && quality === "low" ? 24 : 64,
    bounds: { min: new Vector3(-3, -0.5, -3), max: new Vector3(3, 4, 3) },
  };
}
