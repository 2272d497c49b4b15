import { ArcRotateCamera, Vector3, type Scene } from "@babylonjs/core";

const FIELD_OF_VIEW = 0.62;
/** The shape of picture that the demos are composed for. */
const ASPECT = 1.45;

/** An orbiting camera that stays above the ground, and loses nothing from the sides on a narrow screen. */
export function addCamera(scene: Scene): ArcRotateCamera {
  const camera = new ArcRotateCamera("camera", Math.PI / 2, 1.2, 2.5, Vector3.Zero(), scene);
  camera.minZ = 0.05;
  camera.maxZ = 160;
  camera.lowerRadiusLimit = 0.6;
  camera.upperRadiusLimit = 6;
  camera.upperBetaLimit = 1.53;
  camera.panningSensibility = 0;
  camera.wheelDeltaPercentage = 0.02;
  camera.useNaturalPinchZoom = true;
  // The arrow keys belong to the demos.
  camera.inputs.removeByType("ArcRotateCameraKeyboardMoveInput");
  camera.attachControl();
  scene.onBeforeRenderObservable.add(() => {
    const widening = Math.max(ASPECT / scene.getEngine().getAspectRatio(camera), 1);
    camera.fov = 2 * Math.atan(widening * Math.tan(FIELD_OF_VIEW / 2));
  });
  return camera;
}
