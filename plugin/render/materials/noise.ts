// What shaders/render/include/noise.wgsl and flow.wgsl read.

import { Constants } from "@babylonjs/core/Engines/constants.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";

const SIDE = 256;
/** The clock wraps after this many seconds, before floats lose precision. */
const CLOCK_PERIOD = 3600;

/** Four channels of white noise, which tile. They are the same in every run. */
export function createNoise(scene: Scene): RawTexture {
  const words = new Uint32Array(SIDE * SIDE);
  // Marsaglia's xorshift generator.
  for (let i = 0, state = 1; i < words.length; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    words[i] = state ^= state << 5;
  }
  const bytes = new Uint8Array(words.buffer);
  const sampling = Constants.TEXTURE_BILINEAR_SAMPLINGMODE;
  const texture = RawTexture.CreateRGBATexture(bytes, SIDE, SIDE, scene, false, false, sampling);
  texture.wrapU = texture.wrapV = Constants.TEXTURE_WRAP_ADDRESSMODE;
  return texture;
}

/** The clock by which textures ride on the flow. */
export function flowTime(seconds: number): number {
  return seconds % CLOCK_PERIOD;
}
