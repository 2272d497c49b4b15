import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { Material } from "../simulation/materials.js";
import { checkColor, checkKeys, checkPositive, checkRange, refuse } from "./check.js";
import { JSON_VERSION, readJSON, type SiltJSON } from "./json.js";

export interface GranularOptions {
  /** Bulk density in kg/m³, pores included: from 10 to 25,000. Default 1,500. */
  density?: number;
  /** The slope of a poured pile: from 0 to 60. Default 34. */
  reposeDegrees?: number;
  /** In Pa. A bank stands upright to a height of a few times cohesion / (density · gravity). Default 0. */
  cohesion?: number;
  /** The real diameter of a grain, in metres. Grains are drawn no smaller. Default 0.0005. */
  grainSize?: number;
  /** A colour, or one such as `"#c2a36b"`. */
  color?: Color3 | string;
}

export interface LiquidOptions {
  /** In kg/m³: from 10 to 25,000. Default 1,000. */
  density?: number;
  /** In Pa·s. Default 0.001. */
  viscosity?: number;
  /** In N/m: from 0 to 10. Default 0.072. */
  surfaceTension?: number;
  /** The colour that light takes on in passing through, or one such as `"#3d9bd1"`. */
  color?: Color3 | string;
  /** From 0, as clear as water, to 1, as opaque as paint. Default 0. */
  opacity?: number;
}

const MIN_DENSITY = 10;
const MAX_DENSITY = 25_000;
const MAX_STRENGTH = 1e9;

/** A kind of sand or liquid. It cannot be changed, and any number of worlds can share it. */
export class Substance {
  /** Dry quartz sand. */
  static readonly Sand: Substance = Substance.Granular();
  /** Fresh water at 20 °C. */
  static readonly Water: Substance = Substance.Liquid();

  /** @internal */
  readonly material: Material;

  private constructor(material: Material) {
    this.material = Object.freeze(material);
    Object.freeze(this);
  }

  /** A material that piles up. What is left out is as for dry sand. */
  static Granular(options: GranularOptions = {}): Substance {
    checkKeys("Substance.Granular", options, ["density", "reposeDegrees", "cohesion", "grainSize", "color"]);
    const { density = 1500, reposeDegrees = 34, cohesion = 0, grainSize = 0.0005, color = "#dbb582" } = options;
    return new Substance({
      isGranular: true,
      density: checkRange("density", density, MIN_DENSITY, MAX_DENSITY),
      reposeDegrees: checkRange("reposeDegrees", reposeDegrees, 0, 60),
      cohesion: checkRange("cohesion", cohesion, 0, MAX_STRENGTH),
      grainSize: checkPositive("grainSize", grainSize),
      viscosity: 0,
      surfaceTension: 0,
      color: checkColor("color", color),
      opacity: 1,
    });
  }

  /** A material that flows. What is left out is as for water. */
  static Liquid(options: LiquidOptions = {}): Substance {
    checkKeys("Substance.Liquid", options, ["density", "viscosity", "surfaceTension", "color", "opacity"]);
    const { density = 1000, viscosity = 0.001, surfaceTension = 0.072, color = "#4fb3d9", opacity = 0 } = options;
    return new Substance({
      isGranular: false,
      density: checkRange("density", density, MIN_DENSITY, MAX_DENSITY),
      reposeDegrees: 0,
      cohesion: 0,
      grainSize: 0,
      viscosity: checkRange("viscosity", viscosity, 0, MAX_STRENGTH),
      surfaceTension: checkRange("surfaceTension", surfaceTension, 0, 10),
      color: checkColor("color", color),
      opacity: checkRange("opacity", opacity, 0, 1),
    });
  }

  /** Takes what `toJSON` gave, or its text. */
  static FromJSON(json: unknown): Substance {
    const [type, options] = readJSON(json, ["granular", "liquid"]);
    return type === "granular" ? Substance.Granular(options) : Substance.Liquid(options);
  }

  /** Every option, so that it stays the same if a default changes. */
  toJSON(): SiltJSON {
    const { isGranular, density, reposeDegrees, cohesion, grainSize, viscosity, surfaceTension, opacity } =
      this.material;
    const { r, g, b } = this.material.color;
    const own = isGranular ? { reposeDegrees, cohesion, grainSize } : { viscosity, surfaceTension, opacity };
    return { silt: JSON_VERSION, type: isGranular ? "granular" : "liquid", density, ...own, color: { r, g, b } };
  }

  /** In kg/m³. One particle weighs this times the spacing cubed. */
  get density(): number {
    return this.material.density;
  }
}

export function checkSubstance(value: unknown): Substance {
  return value instanceof Substance ? value : refuse("substance", value, "a Substance, such as Substance.Sand");
}
