import { Constants } from "@babylonjs/core/Engines/constants.js";
import { EffectWrapper } from "@babylonjs/core/Materials/effectRenderer.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Vector3, Vector4 } from "@babylonjs/core/Maths/math.vector.js";
import vertex from "#shaders/render/liquid/depth.vertex.wgsl?plain";
import type { VERTEX } from "#shaders/visuals/surface/vertex.wgsl";
import { drawAside, drawWith } from "../../internals/drawing.js";
import type { Output } from "../../simulation/extensions/output.js";
import { translated } from "../materials/glsl.js";
import { isAccepted, watchEffect } from "../materials/refusal.js";
import { SURFACE_ATTRIBUTES } from "../meshes/feed.js";
import type { StageMesh } from "../meshes/stage-mesh.js";
import type { Stage } from "../meshes/stage.js";

/** Beyond any depth, and within the range of half floats. */
const NO_FACE = new Color4(6e4, 6e4, 0, 1);

const forward = new Vector3();
const nearest = new Vector3();

/**
 * A texture of the least of two depths of the liquid's faces. It is rendered in the middle of each pass that needs it,
 * so it fits any camera, mirror or render target.
 */
export class FaceDepths {
  readonly texture: RenderTargetTexture;
  /** From the mesh's own coordinates to clip space. */
  readonly projection = new Matrix();
  /**
   * The plane that depth is measured from, in spacings and in the mesh's own coordinates. It is near the liquid, so that
   * half floats are precise enough.
   */
  readonly depthPlane = new Vector4();
  /** The depth of the pass's eye. */
  eyeDepth = 0;
  private readonly mesh: StageMesh;
  private readonly shader: EffectWrapper;

  constructor(
    private readonly stage: Stage,
    output: Output<typeof VERTEX>,
    private readonly scale: number,
    private readonly faces: "backs" | "faces",
    fragment: string,
  ) {
    const { scene } = stage;
    const engine = scene.getEngine();
    const name = `silt liquid ${faces}`;
    const shaderLanguage = engine.isWebGPU ? 1 : 0;
    this.mesh = stage.createMesh(`liquid ${faces}`, output, SURFACE_ATTRIBUTES);
    scene.removeMesh(this.mesh);
    this.shader = new EffectWrapper({
      engine,
      name,
      shaderLanguage,
      vertexShader: translated(vertex, shaderLanguage),
      fragmentShader: translated(fragment, shaderLanguage),
      uniformNames: ["siltBackProjection", "siltDepthPlane"],
    });
    watchEffect(this.shader.effect, name);
    this.texture = new RenderTargetTexture(name, 1, scene, {
      type: Constants.TEXTURETYPE_HALF_FLOAT,
      format: Constants.TEXTUREFORMAT_RG,
      samplingMode: Constants.TEXTURE_BILINEAR_SAMPLINGMODE,
      generateDepthBuffer: false,
    });
    this.texture.wrapU = this.texture.wrapV = Constants.TEXTURE_CLAMP_ADDRESSMODE;
  }

  isReady(): boolean {
    return isAccepted(null, this.shader.effect) && this.shader.isReady();
  }

  /** Renders the texture for the pass that is being drawn. If it cannot, `depthPlane` is zero. */
  render(): void {
    const { texture, shader } = this;
    const { scene, isSnapshot } = this.stage;
    const engine = scene.getEngine();
    this.depthPlane.setAll(0);
    if (isSnapshot || !shader.isReady()) return;
    // Passes share the texture, and need not agree on its size, since it is sampled at normalised coordinates.
    const width = Math.max(Math.ceil(this.scale * engine.getRenderWidth()), texture.getRenderWidth());
    const height = Math.max(Math.ceil(this.scale * engine.getRenderHeight()), texture.getRenderHeight());
    if (width > texture.getRenderWidth() || height > texture.getRenderHeight()) texture.resize({ width, height });
    this.aim();
    drawAside(engine, texture.renderTarget!, () => {
      const alphaMode = engine.getAlphaMode();
      engine.clear(NO_FACE, true, false, false);
      drawWith(this.mesh, shader, () => {
        // A mirror turns faces round.
        const isReversed = scene.useRightHandedSystem !== scene.getViewMatrix().determinant() < 0;
        engine.setState(this.faces === "backs", 0, false, isReversed, false);
        engine.setAlphaMode(Constants.ALPHA_MIN, true);
        shader.effect.setMatrix("siltBackProjection", this.projection).setVector4("siltDepthPlane", this.depthPlane);
      });
      engine.setAlphaMode(alphaMode, true);
    });
  }

  dispose(): void {
    for (const resource of [this.mesh, this.texture, this.shader]) resource.dispose();
  }

  private aim(): void {
    const { scene, simulation, min, max } = this.stage;
    const { m } = scene.getViewMatrix();
    const eye = this.stage.findEye();
    this.mesh.getWorldMatrix().multiplyToRef(scene.getTransformMatrix(), this.projection);
    forward.set(m[2], m[6], m[10]).normalize();
    forward.scaleInPlace((scene.useRightHandedSystem ? -1 : 1) / simulation.space.spacing);
    Vector3.ClampToRef(eye, min, max, nearest);
    this.eyeDepth = forward.dot(eye) - forward.dot(nearest);
    this.depthPlane.set(forward.x, forward.y, forward.z, -forward.dot(nearest.subtractInPlace(this.mesh.position)));
  }
}
