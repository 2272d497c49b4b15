// Finds out whether the browser has refused the shaders of one of Silt's materials. Babylon would wait for ever on
// WebGL, and on WebGPU would draw with an invalid pipeline.

import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { SiltError } from "../../errors.js";
import { shaderRefused } from "../../gpu/compile.js";
import { compilationErrorAsync } from "../../internals/engine.js";

/** For each material: the effects that are still being checked, and the first refusal. */
const verdicts = new WeakMap<Material, { pending: number; refusal?: SiltError }>();

export function watchForRefusal(material: Material): void {
  const verdict: { pending: number; refusal?: SiltError } = { pending: 0 };
  const checked = new WeakSet<Effect>();
  verdicts.set(material, verdict);
  material.onEffectCreatedObservable.add(({ effect }) => {
    if (checked.has(effect)) return;
    checked.add(effect);
    verdict.pending++;
    void compilationErrorAsync(effect).then((reason) => {
      verdict.pending--;
      if (reason === undefined || verdict.refusal) return;
      verdict.refusal = shaderRefused(`for the material "${material.name}"`, reason);
      Logger.Error(verdict.refusal.message);
    });
  });
}

/** Whether all of a material's shaders so far are known to have compiled. Throws if one has been refused. */
export function isAccepted(material: Material | null): boolean {
  const verdict = material && verdicts.get(material);
  if (verdict?.refusal) throw verdict.refusal;
  return !verdict?.pending;
}
