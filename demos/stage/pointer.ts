import { Plane, Vector3, type Ray, type Scene } from "@babylonjs/core";

/** The first finger, or the mouse with its main button. The other buttons are left to the camera. */
export class Pointer {
  /** Whether the visitor has pressed on the scene yet. */
  isUsed = false;
  isDown = false;
  onPress?: () => void;
  private ray?: Ray;

  /** While `isClaimed` says so, a press is the demo's, and dragging does not turn the camera. */
  constructor(scene: Scene, isClaimed: () => boolean) {
    scene.onPrePointerObservable.add((info) => {
      const event = info.event as PointerEvent;
      if (!event.isPrimary) return;
      this.ray = scene.createPickingRay(scene.pointerX, scene.pointerY, null, null);
      if (event.buttons === 0) this.isDown = false;
      if (event.type !== "pointerdown" || event.button !== 0 || !isClaimed()) return;
      info.skipOnPointerObservable = this.isUsed = this.isDown = true;
      this.onPress?.();
    });
  }

  /** Where it points on a level plane. */
  at(height: number): Vector3 | undefined {
    const distance = this.ray?.intersectsPlane(Plane.FromPositionAndNormal(new Vector3(0, height, 0), Vector3.Up()));
    return this.ray && distance ? this.ray.origin.add(this.ray.direction.scale(distance)) : undefined;
  }
}
