import { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Picture } from "../../internals/engine.js";

/** A copy that no camera has wanted for this many frames is freed. */
const IDLE_FRAMES = 8;

/** Copies of the render target, taken partway through drawing, for the liquid to refract. */
export class Backdrop {
  /** To be bound where there is no copy. */
  readonly blank: BaseTexture;
  private readonly copies = new Map<string, { texture: BaseTexture; lastFrame: number }>();

  constructor(private readonly scene: Scene) {
    this.blank = RawTexture.CreateRGBATexture(new Uint8Array(4), 1, 1, scene, false);
  }

  take(picture: Picture): BaseTexture {
    const { scene, copies } = this;
    const engine = scene.getEngine();
    const key = `${picture.width} ${picture.height} ${picture.format}`;
    let copy = copies.get(key);
    if (!copy) copies.set(key, (copy = { texture: new BaseTexture(scene, picture.createCopy()), lastFrame: 0 }));
    copy.lastFrame = engine.frameId;
    picture.copyTo(copy.texture.getInternalTexture()!);

    for (const [otherKey, { texture, lastFrame }] of copies) {
      if (lastFrame > engine.frameId - IDLE_FRAMES) continue;
      texture.dispose();
      copies.delete(otherKey);
    }
    return copy.texture;
  }

  dispose(): void {
    this.blank.dispose();
    for (const { texture } of this.copies.values()) texture.dispose();
  }
}
