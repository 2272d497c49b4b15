import type { IShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import type { IShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { SPRITE } from "#shaders/simulation/include/draw.wgsl";
import type { Detail } from "../../visuals/quality.js";
import type { Look } from "../materials/looks.js";
import { flowTime } from "../materials/noise.js";
import { Palette } from "../materials/palette.js";
import { directionOf, forEachGenerator, setCasting } from "../meshes/shadows.js";
import { CHIP, Sprites, viewportHeight } from "../meshes/sprites.js";
import type { StageMesh } from "../meshes/stage-mesh.js";
import { isMeshReady, type Layer, type Stage } from "../meshes/stage.js";
import { SandMeshes } from "./sand.js";

/** Grains are drawn this wide, as a share of their spacing. Enough layers are drawn that nothing shows through. */
const GRAIN_WIDTH = 0.8;
/** With few grains they are drawn wider, so that those of one particle cover this many spacings squared. */
const MIN_COVER = 2.4;
/** A shadow starts this many spacings behind its grain, so that the roughness of a pile does not blotch it. */
const SHADOW_SETBACK = 1.1;
const FINE_SHADOW = 0.4;

const direction = new Vector3();
const shift = new Matrix();

/** Draws granular material: a mesh where it is a fine mass, and sprites for its loose or coarse grains. */
export class GrainLayer implements Layer {
  private readonly grains: Sprites;
  private readonly sand: SandMeshes;
  /** For each light that has shadows: a share of the grains, and the mesh. */
  private readonly casters = new Map<IShadowLight, { grains: Sprites; sand: StageMesh }>();
  private readonly palette: Palette;
  /** One grain in this many is drawn, and one in this many casts a shadow. */
  private readonly stride: number;
  private readonly shadowStride: number;

  constructor(
    private readonly stage: Stage,
    private readonly look: Look,
    detail: Detail,
  ) {
    const { scene, simulation } = stage;
    this.stride = this.strideNear(detail.grainStride, 1);
    this.shadowStride = this.strideNear(detail.shadowStride, this.stride);
    simulation.setGrainDetail(this.stride, this.widthAt(this.stride));
    this.palette = new Palette(scene, simulation, this.widthAt(this.stride));
    this.grains = this.createSprites("grains", this.stride);
    this.sand = new SandMeshes(stage, look.material, detail.sandCell);
    look.plugin.onBind = (uniforms) => {
      uniforms.updateFloat4("siltSprite", viewportHeight(scene.getEngine()), 1, 0, 0);
      uniforms.updateFloat4("siltSand", simulation.space.spacing, flowTime(simulation.time), 0, 0);
      uniforms.setTexture("siltPalette", this.palette.texture);
      uniforms.setTexture("siltNoise", stage.noise);
    };
  }

  isReady(): boolean {
    return [isMeshReady(this.grains.mesh), this.sand.isReady()].every(Boolean);
  }

  update(): void {
    const { scene } = this.stage;
    this.palette.update();
    this.sand.update();
    (scene.activeCamera ?? scene.frameGraph?.findMainCamera())?.getDirectionToRef(
      Vector3.LeftHandedForwardReadOnly,
      direction,
    );
    this.grains.face(direction.normalize(), this.widthAt(this.stride));
    forEachGenerator(scene, this.castShadow);
    for (const light of this.casters.keys()) if (light.isDisposed()) this.dropCasters(light);
  }

  dispose(): void {
    this.look.plugin.onBind = undefined;
    for (const light of this.casters.keys()) this.dropCasters(light);
    for (const resource of [this.grains.mesh, this.sand, this.palette.texture]) resource.dispose();
  }

  private readonly castShadow = (generator: IShadowGenerator, light: IShadowLight): void => {
    const { min, max, simulation, castsShadows } = this.stage;
    const { grains, sand } = this.casters.get(light) ?? this.addCasters(light);
    setCasting(generator, grains.mesh, castsShadows);
    setCasting(generator, sand, castsShadows);
    const setback = SHADOW_SETBACK * simulation.space.spacing;
    // Loose fine grains let most of the light through.
    const width = this.widthAt(this.shadowStride) * (this.palette.hasCoarse ? 1 : FINE_SHADOW);
    grains.face(directionOf(light, min, max, direction), width, setback);
    sand.setPreTransformMatrix(shift.copyFrom(Matrix.IdentityReadOnly).setTranslation(direction.scaleInPlace(setback)));
  };

  private addCasters(light: IShadowLight): { grains: Sprites; sand: StageMesh } {
    const casters = {
      grains: this.createSprites("grain shadows", this.shadowStride),
      sand: this.sand.createMesh("sand shadows"),
    };
    // No camera draws them, but shadow maps ignore layer masks.
    casters.grains.mesh.layerMask = casters.sand.layerMask = 0;
    casters.grains.mesh.role = casters.sand.role = "proxy";
    this.casters.set(light, casters);
    return casters;
  }

  private dropCasters(light: IShadowLight): void {
    const { grains, sand } = this.casters.get(light)!;
    grains.mesh.dispose();
    sand.dispose();
    this.casters.delete(light);
  }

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
}
