// Every use of the private members of Babylon's engines is here, so that an upgrade has one place to check.

import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { Engine } from "@babylonjs/core/Engines/engine.js";
import type { WebGLRenderTargetWrapper } from "@babylonjs/core/Engines/WebGL/webGLRenderTargetWrapper.js";
import type { WebGPUHardwareTexture } from "@babylonjs/core/Engines/WebGPU/webgpuHardwareTexture.js";
import type { WebGPUPipelineContext } from "@babylonjs/core/Engines/WebGPU/webgpuPipelineContext.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import { firstErrorAsync } from "../gpu/compile.js";
import { TextureUsage } from "../gpu/flags.js";

export function deviceOf(engine: AbstractEngine): GPUDevice | undefined {
  return engine?.isWebGPU && !engine.isDisposed ? (engine as WebGPUEngine)._device : undefined;
}

/** The render target that an engine is drawing into. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly format: string;
  /** Makes a texture that `copyTo` can fill. */
  createCopy(): InternalTexture;
  copyTo(copy: InternalTexture): void;
}

/** Undefined for a cube's face, a layer of an array, a multiview, or a target that does not allow copies. */
export function pictureOf(engine: AbstractEngine): Picture | undefined {
  return engine.isWebGPU ? webGPUPictureOf(engine as WebGPUEngine) : webGLPictureOf(engine as Engine);
}

function webGLPictureOf(engine: Engine): Picture | undefined {
  const gl = engine._gl;
  const target = engine._currentRenderTarget as WebGLRenderTargetWrapper | null;
  if (target ? target.isCube || target.is2DArray || target.texture?.isMultiview : !gl.getContextAttributes()?.alpha)
    return undefined;
  const [width, height] = [engine.getRenderWidth(), engine.getRenderHeight()];
  const type = Math.max(target?.texture?.type ?? 0, Constants.TEXTURETYPE_UNSIGNED_BYTE);
  return {
    width,
    height,
    format: String(type),
    createCopy: () =>
      engine.createRawTexture(
        null,
        width,
        height,
        Constants.TEXTUREFORMAT_RGBA,
        false,
        false,
        Constants.TEXTURE_NEAREST_SAMPLINGMODE,
        null,
        type,
      ),
    copyTo: (copy) => {
      const drawn = engine._currentFramebuffer;
      // The canvas and a headset's layer resolve their samples when they are read, and other targets do not.
      if (target?._MSAAFramebuffer) {
        gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, target._framebuffer);
        gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
        gl.bindFramebuffer(gl.FRAMEBUFFER, target._framebuffer);
      }
      engine._bindTextureDirectly(gl.TEXTURE_2D, copy, true);
      gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 0, 0, width, height);
      engine._bindTextureDirectly(gl.TEXTURE_2D, null);
      gl.bindFramebuffer(gl.FRAMEBUFFER, drawn);
    },
  };
}

function webGPUPictureOf(engine: WebGPUEngine): Picture | undefined {
  const resourceOf = (texture: InternalTexture | null): GPUTexture | undefined =>
    texture?._hardwareTexture?.underlyingResource as GPUTexture | undefined;
  const target = engine._currentRenderTarget;
  const source = target
    ? resourceOf(target.texture)
    : (engine as unknown as { _context: GPUCanvasContext })._context.getCurrentTexture();
  if (!source || source.depthOrArrayLayers > 1 || !(source.usage & TextureUsage.copySource)) return undefined;
  const { width, height, format } = source;
  return {
    width,
    height,
    format,
    createCopy: () => {
      const usage = TextureUsage.copyTarget | TextureUsage.sampled;
      const copy = engine.wrapWebGPUTexture(
        engine._device.createTexture({ label: "silt backdrop", size: [width, height], format, usage }),
      );
      copy.type = target?.texture?.type ?? copy.type;
      (copy._hardwareTexture as WebGPUHardwareTexture).createView({ label: "silt backdrop" });
      return copy;
    },
    copyTo: (copy) => {
      // Ending the pass resolves its samples. The next draw starts a new one.
      engine._endCurrentRenderPass();
      engine._renderEncoder.copyTextureToTexture({ texture: source }, { texture: resourceOf(copy)! }, [width, height]);
    },
  };
}

/** Resolves when an effect has been compiled or disposed: with the browser's error message, if there is one. */
export async function compilationErrorAsync(effect: Effect): Promise<string | undefined> {
  const hasFailed = (): boolean => effect.getCompilationError() !== "" && effect.allFallbacksProcessed();
  while (!effect.isReady()) {
    if (effect.isDisposed || effect.getEngine().isDisposed) return undefined;
    if (hasFailed()) return effect.getCompilationError();
    await new Promise((resolve) => setTimeout(resolve, 16));
  }
  // Babylon does not ask WebGPU whether a module compiled.
  const stages = (effect.getPipelineContext() as Partial<WebGPUPipelineContext> | null)?.stages;
  const device = deviceOf(effect.getEngine());
  for (const stage of [stages?.vertexStage, stages?.fragmentStage]) {
    const fault = device && stage && (await firstErrorAsync(device, stage.module).catch(() => undefined));
    if (fault) return fault.message;
  }
  return undefined;
}
