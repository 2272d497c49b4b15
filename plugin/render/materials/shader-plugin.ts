import type { Material } from "@babylonjs/core/Materials/material.js";
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import type { MaterialDefines } from "@babylonjs/core/Materials/materialDefines.js";
import type { UniformBuffer } from "@babylonjs/core/Materials/uniformBuffer.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { drawOwnGlow } from "../../internals/drawing.js";
import { translated } from "./glsl.js";

const UNIFORM_SIZES = { float: 1, vec3: 3, vec4: 4, mat4: 16 };

const VARIANT = "SILT_VARIANT";

interface ShaderCode {
  /** `#at NAME` lines name the places in Babylon's shader where the code after them goes. */
  readonly vertex: string;
  readonly fragment: string;
  readonly attributes: readonly string[];
}

/** Code to be added to one of Babylon's materials, and what that code declares. */
export interface ShaderAddition extends ShaderCode {
  readonly name: string;
  /** Takes the place of that code for a mesh that has the variant's first attribute. */
  readonly variant?: ShaderCode;
  readonly uniforms: Readonly<Record<string, keyof typeof UNIFORM_SIZES>>;
  /** The lengths of the uniforms that are arrays. */
  readonly lengths?: Readonly<Record<string, number>>;
  readonly samplers: readonly string[];
}

/** Adds Silt's code to one of Babylon's materials, so that the scene's lights, shadows and fog all still apply. */
export class ShaderPlugin extends MaterialPluginBase {
  /** Sets the addition's uniforms and textures. It belongs to the layer that is using the material. */
  onBind?: (uniforms: UniformBuffer) => void;
  /** Whether glow layers are to draw with the material. Its shader is then told so by `siltIsGlow`. */
  canGlow?: () => boolean;
  private isGlow = false;

  constructor(
    material: Material,
    private readonly addition: ShaderAddition,
  ) {
    // Babylon tells shaders apart by their defines, and forgets its own for a plugin when it adds another, as for TAA.
    super(material, addition.name, 200, { [addition.name.toUpperCase()]: true, [VARIANT]: false }, false);
    this.doNotSerialize = true;
    // Babylon asks for the code as a plugin is added, which the base class would do before `addition` is set.
    this._pluginManager._addPlugin(this);
    this._enable(true);
    drawOwnGlow(
      material,
      () => this.canGlow?.() ?? false,
      (value) => (this.isGlow = value),
    );
  }

  override getClassName(): string {
    return this.name;
  }

  override isCompatible(): boolean {
    return true;
  }

  override prepareDefines(defines: MaterialDefines, _scene: Scene, mesh: AbstractMesh): void {
    if (this.addition.variant) defines[VARIANT] = this.codeFor(mesh) !== this.addition;
    // These meshes are drawn before depth peeling.
    defines.ORDER_INDEPENDENT_TRANSPARENCY = false;
  }

  override getAttributes(attributes: string[], _scene: Scene, mesh: Mesh): void {
    // Babylon 8 leaves these out under TAA, though its shader reads them.
    const previous = mesh.getVerticesDataKinds().filter((kind) => kind.startsWith("previous"));
    attributes.push(...this.codeFor(mesh).attributes, ...previous.filter((kind) => !attributes.includes(kind)));
  }

  override getSamplers(samplers: string[]): void {
    samplers.push(...this.addition.samplers);
  }

  override getUniforms(): ReturnType<MaterialPluginBase["getUniforms"]> {
    const { uniforms, lengths = {} } = this.addition;
    return {
      ubo: Object.entries(uniforms).map(([name, type]) => ({
        name,
        type,
        size: UNIFORM_SIZES[type],
        arraySize: lengths[name],
      })),
    };
  }

  override bindForSubMesh(uniforms: UniformBuffer): void {
    if (this.canGlow) uniforms.updateFloat("siltIsGlow", Number(this.isGlow));
    this.onBind?.(uniforms);
  }

  override getCustomCode(stage: string, language = 0): Record<string, string> {
    const { addition } = this;
    const own = sectionsOf(addition, stage, language);
    if (!addition.variant) return own;
    const other = sectionsOf(addition.variant, stage, language);
    const either = (place: string): string =>
      `#ifdef ${VARIANT}\n${other[place] ?? ""}\n#else\n${own[place] ?? ""}\n#endif\n`;
    return Object.fromEntries(Object.keys({ ...own, ...other }).map((place) => [place, either(place)]));
  }

  private codeFor(mesh: AbstractMesh): ShaderCode {
    const { variant } = this.addition;
    return variant && mesh.isVerticesDataPresent(variant.attributes[0]) ? variant : this.addition;
  }
}

function sectionsOf({ vertex, fragment }: ShaderCode, stage: string, language: number): Record<string, string> {
  const sections = translated(stage === "vertex" ? vertex : fragment, language)
    .split(/^#at /m)
    .slice(1);
  return Object.fromEntries(sections.map((section) => section.split(/\n(.*)/s, 2) as [string, string]));
}
