import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Vector3, Vector4 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SmartArray } from "@babylonjs/core/Misc/smartArray.js";
import vertex from "#shaders/render/liquid/depth.vertex.wgsl?plain";
import { createBlendedMaterial } from "../materials/custom-material.js";
import { isAccepted } from "../materials/refusal.js";
import type { Stage } from "../meshes/stage.js";

/** Beyond any depth, and within the range of half floats. */
const NO_FACE = 6e4;

const forward = new Vector3();
const nearest = new Vector3();

/** A texture of the least of two depths of the liquid's faces, which is rendered for each camera before it draws. */
export class FaceDepths {
  readonly texture: RenderTargetTexture;
  readonly projection = new Matrix();
  /**
   * The plane that depth is measured from, in spacings. It is near the liquid, so that half floats are precise enough.
   */
  readonly depthPlane = new Vector4();
  readonly material: ShaderMaterial;

  constructor(
    private readonly stage: Stage,
    mesh: Mesh,
    private readonly scale: number,
    name: string,
    fragment: string,
  ) {
    const { scene } = stage;
    const shaders = { vertex, fragment, alphaMode: Constants.ALPHA_MIN };
    const inputs = {
      attributes: ["position"],
      uniforms: ["siltBackProjection", "siltDepthPlane"],
      uniformBuffers: [],
      samplers: [],
    };
    const material = (this.material = createBlendedMaterial(`liquid ${name}`, scene, shaders, inputs));

    const texture = (this.texture = new RenderTargetTexture(`silt liquid ${name}`, 1, scene, {
      type: Constants.TEXTURETYPE_HALF_FLOAT,
      format: Constants.TEXTUREFORMAT_RG,
      samplingMode: Constants.TEXTURE_BILINEAR_SAMPLINGMODE,
      generateDepthBuffer: false,
    }));
    texture.wrapU = texture.wrapV = Constants.TEXTURE_CLAMP_ADDRESSMODE;
    texture.clearColor = new Color4(NO_FACE, NO_FACE, 0, 1);
    texture.ignoreCameraViewport = texture.noPrePassRenderer = true;
    texture.renderParticles = false;
    texture.renderList = [mesh];
    texture.setMaterialForRendering(mesh, material);
  }

  /** Has the scene render the texture whenever it is about to draw with a material. */
  renderBefore(material: ShaderMaterial): void {
    const targets = new SmartArray<RenderTargetTexture>(1);
    targets.push(this.texture);
    Object.defineProperty(material, "hasRenderTargetTextures", { value: true });
    material.getRenderTargetTextures = () => targets;
  }

  isReady(): boolean {
    const isCompiled = this.texture.isReadyForRendering();
    return isAccepted(this.material) && isCompiled;
  }

  /** Prepares to render the texture from the camera that the scene is about to draw with. */
  aim(camera: Camera): void {
    const { scene, simulation, min, max } = this.stage;
    const { texture, material } = this;
    const engine = scene.getEngine();
    // Cameras share the texture, and need not agree on its size, since it is sampled at normalised coordinates.
    const { width, height } = camera.outputRenderTarget?.getSize() ?? {
      width: engine.getRenderWidth(true),
      height: engine.getRenderHeight(true),
    };
    const size = { width: Math.ceil(this.scale * width), height: Math.ceil(this.scale * height) };
    if (size.width > texture.getRenderWidth() || size.height > texture.getRenderHeight()) texture.resize(size);

    this.projection.copyFrom(scene.getTransformMatrix());
    camera.getDirectionToRef(
      scene.useRightHandedSystem ? Vector3.RightHandedForwardReadOnly : Vector3.LeftHandedForwardReadOnly,
      forward,
    );
    forward.normalize().scaleInPlace(1 / simulation.space.spacing);
    Vector3.ClampToRef(camera.globalPosition, min, max, nearest);
    this.depthPlane.set(forward.x, forward.y, forward.z, -forward.dot(nearest));
    material.setMatrix("siltBackProjection", this.projection).setVector4("siltDepthPlane", this.depthPlane);
  }

  dispose(): void {
    this.texture.dispose();
    this.material.dispose();
  }
}
