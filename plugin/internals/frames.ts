// Finds the moment in a frame that comes after the app's own work, and before anything is drawn.

import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** Calls `callback` once in each frame, just before the scene draws. Returns a function that stops this. */
export function onBeforeDrawing(scene: Scene, callback: () => void): () => void {
  let isDue = false;
  let last: Observer<Scene> | undefined;
  const call = (): void => {
    if (!isDue) return;
    isDue = false;
    callback();
  };
  const observers = [
    scene.onBeforeRenderObservable.add(() => {
      isDue = true;
      // A frame graph announces nothing else. An observer that is added now is called after all the others.
      if (scene.frameGraph) last = scene.onBeforeRenderObservable.addOnce(call);
    }),
    scene.onBeforeRenderTargetsRenderObservable.add(call),
  ];
  return () => {
    for (const observer of [...observers, last]) observer?.remove(true);
  };
}
