import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { IShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import type { IShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { UniformBuffer } from "@babylonjs/core/Materials/uniformBuffer.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import backs from "#shaders/render/liquid/backs.fragment.wgsl?plain";
import fragment from "#shaders/render/liquid/tint.fragment.wgsl?plain";
import vertex from "#shaders/render/liquid/tint.vertex.wgsl?plain";
import { pictureOf, type Picture } from "../../internals/engine.js";
import type { Detail } from "../../visuals/quality.js";
import { LiquidSurface } from "../../visuals/liquid-surface.js";
import { alignWith, createBlendedMaterial, gammaOf } from "../materials/custom-material.js";
import { createDropLook, type Look } from "../materials/looks.js";
import { flowTime } from "../materials/noise.js";
import { ProxyMaterial } from "../materials/proxy-material.js";
import { SURFACE_ATTRIBUTES } from "../meshes/feed.js";
import { directionOf, forEachGenerator, setCasting } from "../meshes/shadows.js";
import { viewportHeight, viewportWidth } from "../meshes/sprites.js";
import type { StageMesh } from "../meshes/stage-mesh.js";
import { isMeshReady, type Layer, type Stage } from "../meshes/stage.js";
import { Backdrop } from "./backdrop.js";
import { DotLayer } from "./dots.js";
import { FaceDepths } from "./face-depths.js";
import { Underwater } from "./underwater.js";

/** From this opacity, a liquid casts a shadow. */
const SHADOW_OPACITY = 0.5;

const up = new Vector3();
const sunlight = new Vector3();
const sky = new Color4();

/**
 * Draws the liquid's mesh twice, before the scene's other transparent meshes. The first draw, the tint, absorbs light
 * from what is behind it. The second, the skin, is lit and refracts the result. Babylon's shadow and depth maps pass over
 * transparent meshes, so they get an opaque proxy.
 */
export class LiquidLayer implements Layer {
  private readonly surface: LiquidSurface;
  private readonly drops: DotLayer;
  private readonly underwater: Underwater;
  private readonly meshes: Record<"tint" | "skin" | "proxy", StageMesh>;
  private readonly proxyMaterial: ProxyMaterial;
  private readonly tint: ShaderMaterial;
  private readonly thickness: FaceDepths;
  private readonly backdrop: Backdrop;
  /** The render target whose alpha the tint marks, and the copy that the skin then took of it. */
  private markedPicture?: Picture;
  private behind?: BaseTexture;

  constructor(
    private readonly stage: Stage,
    private readonly look: Look,
    private readonly detail: Detail,
  ) {
    const { scene, simulation } = stage;
    this.surface = new LiquidSurface(simulation, detail.cell);
    this.drops = new DotLayer(stage, "drops", { output: this.surface.drops }, createDropLook(scene));
    this.underwater = new Underwater(stage, this.surface.output, detail.thicknessScale);
    const create = (name: string): StageMesh => stage.createMesh(name, this.surface.output, SURFACE_ATTRIBUTES);
    const { tint, skin, proxy } = (this.meshes = {
      tint: create("liquid tint"),
      skin: create("liquid"),
      proxy: create("liquid depth"),
    });
    this.thickness = new FaceDepths(stage, this.surface.output, detail.thicknessScale, "backs", backs);
    this.backdrop = new Backdrop(scene);

    tint.role = skin.role = "overlay";
    tint.material = this.tint = this.createTint();
    tint.alphaIndex = -2;
    tint.beforeRendering = () => this.prepareTint();
    skin.material = look.material;
    skin.alphaIndex = -1;
    stage.makePickable(skin, false);
    skin.onBeforeRenderObservable.add(() => this.copyBackdrop());
    look.plugin.onBind = (uniforms) => this.bindSkin(uniforms);
    proxy.role = "proxy";
    proxy.material = this.proxyMaterial = new ProxyMaterial(scene);
  }

  isReady(): boolean {
    const { tint, skin } = this.meshes;
    const parts = [this.surface, this.thickness, this.drops, this.underwater];
    return [isMeshReady(tint), isMeshReady(skin), ...parts.map((part) => part.isReady())].every(Boolean);
  }

  update(): void {
    this.surface.beforeDrawing();
    this.underwater.update();
    forEachGenerator(this.stage.scene, this.castShadow);
  }

  dispose(): void {
    this.look.plugin.onBind = undefined;
    const { thickness, underwater, drops, meshes, tint, proxyMaterial, backdrop, surface } = this;
    for (const resource of [
      thickness,
      underwater,
      drops,
      ...Object.values(meshes),
      tint,
      proxyMaterial,
      backdrop,
      surface,
    ])
      resource.dispose();
  }

  private readonly castShadow = (generator: IShadowGenerator): void => {
    const { simulation, castsShadows } = this.stage;
    setCasting(generator, this.meshes.proxy, castsShadows && simulation.materials.leastOpacity >= SHADOW_OPACITY);
  };

  private createTint(): ShaderMaterial {
    const { scene } = this.stage;
    const material = createBlendedMaterial(
      "liquid tint",
      scene,
      { vertex, fragment, alphaMode: Constants.ALPHA_MULTIPLY },
      {
        attributes: ["position", "tint", "traits", "film"],
        uniforms: ["siltBackProjection", "siltDepthPlane", "siltGamma"],
        uniformBuffers: ["Scene"],
        samplers: ["siltBacks"],
      },
    );
    material.setTexture("siltBacks", this.thickness.texture);
    alignWith(material, this.look.material);
    material.onBindObservable.add(() => this.markPicture());
    return material;
  }

  private prepareTint(): boolean {
    const { projection, depthPlane } = this.thickness;
    this.thickness.render();
    this.tint
      .setMatrix("siltBackProjection", projection)
      .setVector4("siltDepthPlane", depthPlane)
      .setFloat("siltGamma", gammaOf(this.stage.scene));
    const isReady = this.tint.isReady(this.meshes.tint, false, this.meshes.tint.subMeshes[0]);
    this.markedPicture = isReady && this.canRefract() ? pictureOf(this.stage.scene.getEngine()) : undefined;
    return isReady;
  }

  private canRefract(): boolean {
    const { scene, isSnapshot } = this.stage;
    const { skin } = this.meshes;
    // A canvas that shows the page behind it, or a headset that shows the room, needs its alpha.
    const isOpaque = scene.clearColor.a === 1 && (scene.autoClear || !scene.activeCamera?.outputRenderTarget);
    if (!this.detail.refracts || !isOpaque || isSnapshot || skin.isDisposed()) return false;
    return this.look.material.isReadyForSubMesh(skin, skin.subMeshes[0]);
  }

  /** Makes the tint clear the render target's alpha, which tells the skin where the liquid is not hidden. */
  private markPicture(): void {
    const { alphaState } = this.stage.scene.getEngine();
    if (this.markedPicture) alphaState.setAlphaBlendFunctionParameters(Constants.GL_ALPHA_FUNCTION_DST_COLOR, 0, 1, 0);
  }

  private copyBackdrop(): void {
    this.behind = this.markedPicture && this.backdrop.take(this.markedPicture);
    this.markedPicture = undefined;
  }

  /** The direction of the scene's first directional light, or zero. */
  private sunlight(): Vector3 {
    const { scene, min, max } = this.stage;
    for (const light of scene.lights) {
      const isSun = light.getClassName() === "DirectionalLight" && light.isEnabled() && light.intensity > 0;
      if (isSun) return directionOf(light as IShadowLight, min, max, sunlight);
    }
    return sunlight.setAll(0);
  }

  private bindSkin(uniforms: UniformBuffer): void {
    const { scene, simulation } = this.stage;
    const { texture, projection, depthPlane } = this.thickness;
    const engine = scene.getEngine();
    const [width, height] = this.behind ? [viewportWidth(engine), viewportHeight(engine)] : [0, 0];
    const { x, y, z } = simulation.environment.gravity;
    uniforms.updateMatrix("siltBackProjection", projection);
    uniforms.updateVector4("siltDepthPlane", depthPlane);
    uniforms.updateFloat4("siltLiquid", simulation.space.spacing, flowTime(simulation.time), width, height);
    uniforms.updateVector3("siltUp", up.set(-x, -y, -z).normalize());
    uniforms.updateColor3("siltSky", scene.clearColor.toLinearSpaceToRef(sky));
    uniforms.updateVector3("siltSun", this.sunlight());
    uniforms.setTexture("siltNoise", this.stage.noise);
    uniforms.setTexture("siltBacks", texture);
    uniforms.setTexture("siltBehind", this.behind ?? this.backdrop.blank);
  }
}
