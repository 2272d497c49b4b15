// The private members of Babylon's scenes, meshes and materials that drawing needs.

import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { Engine } from "@babylonjs/core/Engines/engine.js";
import type { RenderTargetWrapper } from "@babylonjs/core/Engines/renderTargetWrapper.js";
import type { WebGLRenderTargetWrapper } from "@babylonjs/core/Engines/WebGL/webGLRenderTargetWrapper.js";
import type { WebGPUDrawContext } from "@babylonjs/core/Engines/WebGPU/webgpuDrawContext.js";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import type { EffectWrapper } from "@babylonjs/core/Materials/effectRenderer.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { ThinDepthPeelingRenderer } from "@babylonjs/core/Rendering/thinDepthPeelingRenderer.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DRAW } from "#shaders/simulation/include/draw.wgsl";
import { wrap } from "./wrap.js";

const TRIANGLES = Constants.MATERIAL_TriangleFillMode;

const NO_JITTER = { x: 0, y: 0 };

interface JitterPlugin extends MaterialPluginBase {
  isEnabled: boolean;
  manager: { jitter: typeof NO_JITTER };
}

interface EngineState {
  _viewportCached: { x: number; y: number; z: number; w: number };
  _rttRenderPassWrapper: { colorAttachmentViewDescriptor: GPUTextureViewDescriptor };
}

/** Has `draw` fill another render target in the middle of a pass, which then goes on as it was. */
export function drawAside(engine: AbstractEngine, target: RenderTargetWrapper, draw: () => void): void {
  const { x, y, z, w } = (engine as unknown as EngineState)._viewportCached;
  const gl = engine.isWebGPU ? undefined : (engine as Engine)._gl;
  // On WebGL, Babylon forgets the viewport whenever it binds a target.
  const viewport = (gl?.getParameter(gl.VIEWPORT) ?? [x, y, z, w]) as [number, number, number, number];
  const resume = gl ? switchWebGL(engine as Engine, target) : switchWebGPU(engine as WebGPUEngine, target);
  engine._viewport(0, 0, target.width, target.height);
  draw();
  resume();
  engine._viewport(...viewport);
}

function switchWebGL(engine: Engine, target: RenderTargetWrapper): () => void {
  const interrupted = engine._currentFramebuffer;
  engine._bindUnboundFramebuffer((target as WebGLRenderTargetWrapper)._framebuffer);
  return () => engine._bindUnboundFramebuffer(interrupted);
}

function switchWebGPU(engine: WebGPUEngine, target: RenderTargetWrapper): () => void {
  const { _currentRenderTarget: interrupted, _mrtAttachments: attachments } = engine;
  const view = (engine as unknown as EngineState)._rttRenderPassWrapper.colorAttachmentViewDescriptor;
  if (interrupted) engine.unBindFramebuffer(interrupted, true);
  engine.bindFramebuffer(target);
  return () => {
    engine.unBindFramebuffer(target, true);
    if (!interrupted) return engine.restoreDefaultFramebuffer();
    const { baseArrayLayer = 0, baseMipLevel } = view;
    const [face, layer] = interrupted.isCube ? [baseArrayLayer, 0] : [0, baseArrayLayer];
    engine.bindFramebuffer(interrupted, face, undefined, undefined, true, baseMipLevel, layer);
    if (attachments?.length) engine.bindAttachments(attachments);
  };
}

/** Draws a mesh with a bare effect, which no feature of the scene alters. `bind` sets its uniforms and the states. */
export function drawWith(mesh: Mesh, { drawWrapper, effect }: EffectWrapper, bind: () => void): void {
  const [subMesh] = mesh.subMeshes;
  mesh.getEngine().enableEffect(drawWrapper);
  mesh._bind(subMesh, effect, TRIANGLES);
  mesh._processRendering(mesh, subMesh, effect, TRIANGLES, mesh._getInstancesRenderList(subMesh._id), false, bind);
  mesh.getScene().resetCachedMaterial();
}

/**
 * Does the work of `SubMesh.setIndirectDrawBuffer`, which Babylon has only since 9.37. Each of a mesh's draw contexts
 * gets a buffer of arguments, which Babylon is kept from writing, and which is filled by a copy.
 */
export class CopiedDraws {
  private readonly contexts = new Set<WebGPUDrawContext>();
  private readonly engine: WebGPUEngine;
  private source?: GPUBuffer;
  private offset = 0;

  constructor(mesh: Mesh) {
    this.engine = mesh.getEngine() as WebGPUEngine;
    mesh.onBeforeDrawObservable.add(() => this.adopt(this.engine._currentDrawContext));
  }

  /** Call before each frame is drawn. */
  update(source: GPUBuffer, offset: number): void {
    this.source = source;
    this.offset = offset;
    for (const context of this.contexts) {
      if (context.indirectDrawBuffer) this.fill(context.indirectDrawBuffer);
      else this.contexts.delete(context);
    }
  }

  private adopt(context: WebGPUDrawContext): void {
    if (this.contexts.has(context) && context.indirectDrawBuffer) return;
    context.enableIndirectDraw = true;
    context.setIndirectData = () => undefined;
    this.contexts.add(context);
    this.fill(context.indirectDrawBuffer!);
  }

  private fill(target: GPUBuffer): void {
    this.engine._uploadEncoder.copyBufferToBuffer(this.source!, this.offset, target, 0, DRAW.bytes);
  }
}

/** Has glow layers draw with a material, and tell `setGlowing` while they do. */
export function drawOwnGlow(material: Material, isWanted: () => boolean, setGlowing: (value: boolean) => void): void {
  Object.defineProperties(material, { _supportGlowLayer: { get: isWanted }, _glowModeEnabled: { set: setGlowing } });
}

/** Adds a mesh to a scene whose active meshes have been frozen, and leaves the others as they are. */
export function activateIfFrozen(mesh: Mesh): void {
  const scene: Scene = mesh.getScene();
  const active = scene.getActiveMeshes();
  if (!scene._activeMeshesFrozen || active.length === 0 || active.contains(mesh)) return;
  if ((mesh.layerMask & (scene.activeCamera?.layerMask ?? 0)) === 0) return;
  active.push(mesh);
  scene.renderingManager.dispatch(mesh.subMeshes[0], mesh, mesh.material);
}

/** Has the meshes that pass a test drawn in their order before a depth peeling begins. Returns a function that undoes this. */
export function drawBeforePeeling(peeler: ThinDepthPeelingRenderer, test: (mesh: AbstractMesh) => boolean): () => void {
  return wrap(peeler, "render", (peel) => (subMeshes) => {
    const all = subMeshes.data.slice(0, subMeshes.length);
    const early = all.filter((each) => test(each.getMesh()));
    for (const each of early.sort((a, b) => a.getMesh().alphaIndex - b.getMesh().alphaIndex)) each.render(true);
    early[0]?.getMesh().getEngine().setAlphaMode(Constants.ALPHA_DISABLE);
    const data = all.filter((each) => !early.includes(each));
    return peel({ data, length: data.length } as typeof subMeshes);
  });
}

/** How far TAA shifts a material in clip space. It shifts only Babylon's own kinds of material. */
export function jitterOf(material: Material): { x: number; y: number } {
  const plugin = material.pluginManager?.getPlugin<JitterPlugin>("TAAJitter");
  return plugin?.isEnabled ? plugin.manager.jitter : NO_JITTER;
}

/** Exporters start from the scene's root nodes, and throw at a mesh whose vertices are only on the GPU. */
export function hideFromExporters(mesh: Mesh): void {
  mesh._removeFromSceneRootNodes();
}
