import {
  CreateSphere,
  TransformNode,
  Vector3,
  WebXRDefaultExperience,
  WebXRSessionManager,
  type WebXRInputSource,
} from "@babylonjs/core";
import type { Stage } from "./stage.js";

/** In metres: how near a hand must be to a tool to pick it up. */
const REACH = 0.3;

/**
 * Adds a button that enters VR, if there is a headset. The visitor stands at a place, facing −z, and holds a tool while
 * the trigger is pressed or the fingers pinch.
 */
export async function offerHeadsetAsync(
  stage: Stage,
  place: Vector3,
  tools: readonly TransformNode[],
): Promise<WebXRDefaultExperience | undefined> {
  const { scene } = stage;
  if (scene.getEngine().isWebGPU || !(await WebXRSessionManager.IsSessionSupportedAsync("immersive-vr")))
    return undefined;
  // Babylon would fetch its models of controllers and hands from the network.
  const xr = await WebXRDefaultExperience.CreateAsync(scene, {
    disableDefaultUI: true,
    disableTeleportation: true,
    disablePointerSelection: true,
    disableNearInteraction: true,
    inputOptions: { doNotLoadControllerMeshes: true, disableOnlineControllerRepository: true },
    handSupportOptions: { handMeshes: { disableDefaultMeshes: true } },
  });
  const { baseExperience, input, renderTarget } = xr;
  stage.controls.button(
    "Enter VR",
    () => void baseExperience.enterXRAsync("immersive-vr", "local-floor", renderTarget),
  );
  baseExperience.camera.parent = Object.assign(new TransformNode("standing place", scene), { position: place });
  baseExperience.onInitialXRPoseSetObservable.add((camera) => {
    camera.position.setAll(0);
    camera.rotationQuaternion.set(0, 0, 0, 1);
  });

  const gripOf = (source: XRInputSource): TransformNode | undefined =>
    input.controllers.find(({ inputSource }) => inputSource === source)?.grip;
  const release = (grip: TransformNode | undefined): void => {
    for (const tool of tools) if (tool.parent === grip) tool.setParent(null);
  };
  const grab = (grip: TransformNode | undefined): void => {
    const gap = (tool: TransformNode): number => Vector3.Distance(tool.absolutePosition, grip!.absolutePosition);
    const nearest = grip && [...tools].sort((a, b) => gap(a) - gap(b))[0];
    if (nearest && gap(nearest) < REACH) nearest.setParent(grip);
  };
  input.onControllerAddedObservable.add(({ grip, inputSource }: WebXRInputSource) => {
    if (grip && !inputSource.hand)
      stage.paint(CreateSphere("fist", { diameter: 0.08, segments: 5 }, scene), "#f3ead8").parent = grip;
  });
  // A grip disposes its children.
  input.onControllerRemovedObservable.add(({ grip }) => release(grip));
  baseExperience.sessionManager.onXRSessionInit.add((session) => {
    session.addEventListener("selectstart", ({ inputSource }) => grab(gripOf(inputSource)));
    session.addEventListener("selectend", ({ inputSource }) => release(gripOf(inputSource)));
  });
  return xr;
}
