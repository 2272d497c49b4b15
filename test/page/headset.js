import * as B from "@babylonjs/core";
import { metaQuest3, XRDevice } from "iwer";
import { webGLEngine } from "./engine.js";
import { at, stageAsync } from "./stage.js";

/** Runs a task in an emulated stereo session. The head is at the origin and looks along −z, at a white sky. */
export async function inHeadsetAsync(options, task) {
  const device = new XRDevice(metaQuest3, { stereoEnabled: true });
  device.installRuntime({ forceInstall: true });
  device.position.set(0, 0, 0);
  const engine = webGLEngine();
  const stage = await stageAsync({ engine, physics: false, rightHanded: true, ...options });
  const { scene, world } = stage;
  stage.look([0, 0, 0], [0, 0, -1]);
  scene.clearColor.set(1, 1, 1, 1);
  const xr = await scene.createDefaultXRExperienceAsync({
    disableDefaultUI: true,
    disableTeleportation: true,
    disablePointerSelection: true,
    disableNearInteraction: true,
    ignoreNativeCameraTransformation: true,
    inputOptions: { doNotLoadControllerMeshes: true, disableOnlineControllerRepository: true },
    handSupportOptions: { handMeshes: { disableDefaultMeshes: true }, jointMeshes: { invisible: true } },
  });
  const framesAsync = async (count, afterLast = () => {}) => {
    for (let frame = 1; frame <= count; frame++) {
      await Promise.all([world.whenReadyAsync(), scene.whenReadyAsync()]);
      await new Promise((resolve) =>
        scene.onAfterRenderObservable.addOnce(() => resolve(frame === count && afterLast())),
      );
    }
  };
  /** For each eye, a function from a place, in spacings, to the [r, g, b] that it sees there. */
  const eyesAsync = async () => {
    let context;
    await framesAsync(3, () => {
      const canvas = engine.getRenderingCanvas();
      context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d", { willReadFrequently: true });
      context.drawImage(canvas, 0, 0);
    });
    return xr.baseExperience.camera.rigCameras.map((eye) => {
      const transform = eye.getViewMatrix().multiply(eye.getProjectionMatrix());
      const viewport = eye.viewport.toGlobal(context.canvas.width, context.canvas.height);
      return (...place) => {
        const { x, y } = B.Vector3.Project(at(...place), B.Matrix.Identity(), transform, viewport);
        return [...context.getImageData(x, y, 1, 1).data.subarray(0, 3)];
      };
    });
  };

  engine.runRenderLoop(() => scene.render());
  try {
    await xr.baseExperience.enterXRAsync("immersive-vr", "local-floor", xr.renderTarget);
    return await task({ stage, device, xr, framesAsync, eyesAsync });
  } finally {
    await xr.baseExperience.exitXRAsync();
    engine.stopRenderLoop();
    scene.dispose();
    device.uninstallRuntime();
  }
}
