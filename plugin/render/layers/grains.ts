import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { IShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import type { IShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { SPRITE } from "#shaders/simulation/include/draw.wgsl";
import { MAX_MATERIALS } from "#shaders/simulation/include/frame.wgsl";
import type { Detail } from "../../visuals/quality.js";
import type { Look } from "../materials/looks.js";
import { forEachGenerator, setCasting } from "../meshes/shadows.js";
import { CHIP, Sprites, viewportHeight } from "../meshes/sprites.js";
import { isMeshReady, type Layer, type Stage } from "../meshes/stage.js";

/** Grains are drawn this wide, as a share of their spacing. Enough layers are drawn that nothing shows through. */
const GRAIN_WIDTH = 0.8;
/** With few grains they are drawn wider, so that those of one particle cover this many spacings squared. */
const MIN_COVER = 2.4;
/** A shadow starts this many spacings behind its grain, so that the roughness of a pile does not blotch it. */
const SHADOW_SETBACK = 1.1;

const direction = new Vector3();

/** Draws the visible grains, and has a share of them cast shadows from every light that has any. */
export class GrainLayer implements Layer {
  private readonly grains: Sprites;
  private readonly casters = new Map<IShadowLight, Sprites>();
  /** Two rows, as shaders/render/grain.vertex.wgsl reads them. */
  private readonly paletteData = new Float32Array(8 * MAX_MATERIALS);
  private readonly palette: RawTexture;
  /** One grain in this many is drawn, and one in this many casts a shadow. */
  private readonly stride: number;
  private readonly shadowStride: number;
  private paletteLength = 0;

  constructor(
    private readonly stage: Stage,
    private readonly look: Look,
    detail: Detail,
  ) {
    const { scene } = stage;
    const [nearest, float] = [Constants.TEXTURE_NEAREST_SAMPLINGMODE, Constants.TEXTURETYPE_FLOAT];
    this.palette = RawTexture.CreateRGBATexture(
      this.paletteData,
      MAX_MATERIALS,
      2,
      scene,
      false,
      false,
      nearest,
      float,
    );
    this.stride = this.strideNear(detail.grainStride, 1);
    this.shadowStride = this.strideNear(detail.shadowStride, this.stride);
    stage.simulation.setGrainDetail(this.stride, this.widthAt(this.stride));
    this.grains = this.createSprites("grains", this.stride);
    look.plugin.onBind = (uniforms) => {
      uniforms.updateFloat4("siltSprite", viewportHeight(scene.getEngine()), 1, 0, 0);
      uniforms.setTexture("siltPalette", this.palette);
    };
  }

  isReady(): boolean {
    return isMeshReady(this.grains.mesh);
  }

  update(): void {
    const { scene, simulation } = this.stage;
    if (simulation.materials.list.length > this.paletteLength) this.fillPalette();
    scene.activeCamera?.getDirectionToRef(Vector3.LeftHandedForwardReadOnly, direction);
    this.grains.face(direction.normalize(), this.widthAt(this.stride));
    forEachGenerator(scene, this.castShadow);
    for (const [light, { mesh }] of this.casters) {
      if (!light.isDisposed()) continue;
      mesh.dispose();
      this.casters.delete(light);
    }
  }

  dispose(): void {
    this.look.plugin.onBind = undefined;
    for (const { mesh } of [this.grains, ...this.casters.values()]) mesh.dispose();
    this.palette.dispose();
  }

  private readonly castShadow = (generator: IShadowGenerator, light: IShadowLight): void => {
    const { min, max, simulation, castsShadows } = this.stage;
    let caster = this.casters.get(light);
    if (!caster) {
      this.casters.set(light, (caster = this.createSprites("grain shadows", this.shadowStride)));
      // No camera draws it, but shadow maps ignore layer masks.
      caster.mesh.layerMask = 0;
    }
    setCasting(generator, caster.mesh, castsShadows);
    const isTransformed = light.computeTransformedInformation();
    if (light.getClassName() === "DirectionalLight")
      direction.copyFrom(isTransformed ? light.transformedDirection : light.direction);
    else Vector3.CenterToRef(min, max, direction).subtractInPlace(light.getAbsolutePosition());
    caster.face(direction.normalize(), this.widthAt(this.shadowStride), SHADOW_SETBACK * simulation.space.spacing);
  };

  private createSprites(name: string, stride: number): Sprites {
    const { buffers } = this.stage.simulation;
    const output = {
      buffers,
      records: "sprites",
      layout: SPRITE,
      stride: stride / this.stride,
      draws: "grainDraws",
    };
    const sprites = new Sprites(this.stage, name, output, CHIP);
    sprites.mesh.material = this.look.material;
    return sprites;
  }

  /**
   * Particles are reordered between frames, so a stride must divide the grains of each evenly for the same ones to be
   * drawn.
   */
  private strideNear(wanted: number, step: number): number {
    let stride = step * Math.floor(wanted / step);
    while ((this.stage.simulation.settings.grainsPerParticle || 1) % stride !== 0) stride -= step;
    return stride;
  }

  private widthAt(stride: number): number {
    const { spacing, grainsPerParticle } = this.stage.simulation.settings;
    const drawn = (grainsPerParticle || 1) / stride;
    return spacing * Math.max(GRAIN_WIDTH / Math.cbrt(drawn), Math.sqrt(MIN_COVER / drawn));
  }

  private fillPalette(): void {
    const { materials, space } = this.stage.simulation;
    const least = this.widthAt(this.stride);
    materials.list.forEach(({ color: { r, g, b }, grainSize, sparkle, mottling, elongation }, i) => {
      const size = grainSize * space.unitsPerMeter;
      const color = new Color3(r, g, b).toLinearSpace().asArray();
      this.paletteData.set([...color, Math.max(least, Math.min(size, space.spacing))], 4 * i);
      this.paletteData.set([sparkle, mottling, elongation, Number(size < least / 2)], 4 * (MAX_MATERIALS + i));
    });
    this.palette.update(this.paletteData);
    this.paletteLength = materials.list.length;
  }
}
