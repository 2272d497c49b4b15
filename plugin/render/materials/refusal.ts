// Finds out whether the browser has refused the shaders of one of Silt's materials. Babylon would wait for ever on
// WebGL, and on WebGPU would draw with an invalid pipeline.

import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { SiltError } from "../../errors.js";
import { shaderRefused } from "../../gpu/compile.js";
import { compilationErrorAsync } from "../../internals/engine.js";

interface Verdict {
  isChecked: boolean;
  refusal?: SiltError;
}

const byEffect = new WeakMap<Effect, Verdict>();
/** That of each material's latest effect, so that an app can undo a change that was refused. */
const byMaterial = new WeakMap<Material, Verdict>();

export function watchForRefusal(material: Material): void {
  material.onEffectCreatedObservable.add(({ effect }) => {
    watchEffect(effect, material.name);
    byMaterial.set(material, byEffect.get(effect)!);
  });
}

export function watchEffect(effect: Effect, materialName: string): void {
  if (!byEffect.has(effect)) byEffect.set(effect, check(effect, materialName));
}

/**
 * Whether a material's shaders are known to have compiled. Throws if they have been refused. A material that draws
 * several kinds of mesh has an effect for each, and `effect` chooses one.
 */
export function isAccepted(material: Material | null, effect?: Effect | null): boolean {
  const verdict = (effect && byEffect.get(effect)) ?? (material && byMaterial.get(material));
  if (verdict?.refusal) throw verdict.refusal;
  return verdict?.isChecked ?? true;
}

function check(effect: Effect, name: string): Verdict {
  const verdict: Verdict = { isChecked: false };
  void compilationErrorAsync(effect).then((reason) => {
    verdict.isChecked = true;
    if (reason === undefined) return;
    verdict.refusal = shaderRefused(`for the material "${name}"`, reason);
    Logger.Error(verdict.refusal.message);
  });
  return verdict;
}
