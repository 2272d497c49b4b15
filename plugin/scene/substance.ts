import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { ROOM_TEMPERATURE, type Conversion, type Material } from "../simulation/materials.js";
import { checkChoice, checkColor, checkKeys, checkPositive, checkRange, checkTemperature, refuse } from "./check.js";
import { JSON_VERSION, readJSON, type SiltJSON } from "./json.js";

export interface GranularOptions {
  /** Bulk density in kg/m³, pores included: from 10 to 25,000. Default 1,500. */
  density?: number;
  /** The slope of a poured pile: from 0 to 60. Default 34. */
  reposeDegrees?: number;
  /** In Pa. A bank stands upright to a height of a few times cohesion / (density · gravity). Default 0. */
  cohesion?: number;
  /**
   * The real diameter of a grain, in metres. It sets how fast liquid seeps through, how fast grains settle, and how
   * well they hold when damp. Grains are drawn no smaller. Default 0.0005.
   */
  grainSize?: number;
  /** The share of its volume that liquid can fill: from 0.3 to 0.99. Default 0.43. */
  porosity?: number;
  /** The share of its pores that is wet when it is made: 0 is dry, 0.1 to 0.5 damp, and 1 soaked. Default 0. */
  wetness?: number;
  /** Its colour when dry, or one such as `"#c2a36b"`. */
  color?: Color3 | string;
  /** The share of its grains that glint. Default 0.1. */
  sparkle?: number;
  /** How much its grains differ in tone, from 0 to 1. Default 0.33. */
  mottling?: number;
  /** A grain's length over its width, as drawn: from 1 to 4. Default 1. */
  elongation?: number;
  /** In °C, when it is made. Default 20. */
  temperature?: number;
  /** In J/(kg·K). Default 800. */
  heatCapacity?: number;
  /** In W/(m·K), pores included. Default 0.3. */
  conductivity?: number;
  /** How it burns or dissolves. Default null, for not at all. */
  conversion?: Conversion | null;
}

export interface LiquidOptions {
  /** In kg/m³: from 10 to 25,000. Default 1,000. */
  density?: number;
  /** In Pa·s. Default 0.001. */
  viscosity?: number;
  /** In Pa: the shear that it bears without flowing, as mud and fresh concrete do. Default 0. */
  yieldStress?: number;
  /** In N/m: from 0 to 10. Default 0.072. */
  surfaceTension?: number;
  /** The colour that light takes on in passing through, or one such as `"#3d9bd1"`. */
  color?: Color3 | string;
  /** From 0, as clear as water, to 1, as opaque as paint. Default 0. */
  opacity?: number;
  /** In °C, when it is made. Default 20. */
  temperature?: number;
  /** In J/(kg·K). Default 4,180. */
  heatCapacity?: number;
  /** In W/(m·K). Default 0.6. */
  conductivity?: number;
  /** In m²/s: how fast dye and what is dissolved spread without stirring. Default 1.5e-9. */
  diffusivity?: number;
  /** From 0 to 1: at T °C its viscosity is `viscosity · exp(stiffening · (temperature − T))`. Default 0. */
  stiffening?: number;
}

const MIN_DENSITY = 10;
const MAX_DENSITY = 25_000;
const MAX_STRENGTH = 1e9;

const SAND: Required<GranularOptions> = {
  density: 1500,
  reposeDegrees: 34,
  cohesion: 0,
  grainSize: 0.0005,
  porosity: 0.43,
  wetness: 0,
  color: "#dbb582",
  sparkle: 0.1,
  mottling: 0.33,
  elongation: 1,
  temperature: ROOM_TEMPERATURE,
  heatCapacity: 800,
  conductivity: 0.3,
  conversion: null,
};
const WATER: Required<LiquidOptions> = {
  density: 1000,
  viscosity: 0.001,
  yieldStress: 0,
  surfaceTension: 0.072,
  color: "#4fb3d9",
  opacity: 0,
  temperature: ROOM_TEMPERATURE,
  heatCapacity: 4180,
  conductivity: 0.6,
  diffusivity: 1.5e-9,
  stiffening: 0,
};

/** A kind of sand or liquid. It cannot be changed, and any number of worlds can share it. */
export class Substance {
  /** Dry quartz sand. */
  static readonly Sand: Substance = Substance.Granular();
  /** Fine, damp sand, which holds a wall about 0.4 m high. */
  static readonly WetSand: Substance = Substance.Granular({
    density: 1600,
    porosity: 0.4,
    grainSize: 0.0002,
    wetness: 0.3,
  });
  /** Stones of 12 mm, which water runs straight through. */
  static readonly Gravel: Substance = Substance.Granular({
    density: 1750,
    reposeDegrees: 36,
    porosity: 0.34,
    grainSize: 0.012,
    color: "#9c978e",
    sparkle: 0,
    mottling: 0.8,
    elongation: 1.3,
  });
  /** Settled snow. It clumps, and floats. */
  static readonly Snow: Substance = Substance.Granular({
    density: 300,
    reposeDegrees: 38,
    cohesion: 60,
    porosity: 0.67,
    color: "#f6f9ff",
    sparkle: 0.25,
    mottling: 0.04,
    heatCapacity: 2090,
    conductivity: 0.2,
  });
  /** Whole grains of wheat. */
  static readonly Wheat: Substance = Substance.Granular({
    density: 800,
    reposeDegrees: 28,
    porosity: 0.42,
    grainSize: 0.004,
    color: "#d9a352",
    sparkle: 0,
    mottling: 0.45,
    elongation: 2.2,
    heatCapacity: 1600,
    conductivity: 0.15,
  });
  /** Wheat flour, which piles steeply and sheds water. */
  static readonly Flour: Substance = Substance.Granular({
    density: 680,
    reposeDegrees: 45,
    porosity: 0.53,
    grainSize: 0.00007,
    color: "#f7f0e1",
    sparkle: 0,
    mottling: 0,
    heatCapacity: 1700,
    conductivity: 0.1,
  });
  /** Table salt, which dissolves. */
  static readonly Salt: Substance = Substance.Granular({
    density: 1200,
    reposeDegrees: 32,
    porosity: 0.445,
    grainSize: 0.0003,
    color: "#f4f4f2",
    sparkle: 0.3,
    mottling: 0.05,
    heatCapacity: 880,
    conversion: { into: "liquid", capacity: 317, diffusivity: 1.5e-9, heat: -66_000 },
  });
  /** Crumbs of charcoal, alight. They glow and burn away, unless they are quenched. */
  static readonly Embers: Substance = Substance.Granular({
    density: 250,
    reposeDegrees: 38,
    porosity: 0.5,
    grainSize: 0.0015,
    color: "#2b2725",
    sparkle: 0,
    mottling: 0.7,
    temperature: 900,
    heatCapacity: 1500,
    conductivity: 0.25,
    conversion: {
      into: "air",
      capacity: 0.026,
      diffusivity: 2e-4,
      surfaceRate: 120_000,
      activationEnergy: 101_000,
      heat: 2.6e6,
    },
  });
  /** Fresh water at 20 °C. */
  static readonly Water: Substance = Substance.Liquid();
  /** Olive oil, which floats on water. */
  static readonly Oil: Substance = Substance.Liquid({
    density: 915,
    viscosity: 0.08,
    surfaceTension: 0.032,
    color: "#c4b01c",
    opacity: 0.12,
    heatCapacity: 1970,
    conductivity: 0.17,
  });
  /** Honey at room temperature. */
  static readonly Honey: Substance = Substance.Liquid({
    density: 1420,
    viscosity: 10,
    surfaceTension: 0.06,
    color: "#c9660a",
    opacity: 0.55,
    heatCapacity: 2300,
    stiffening: 0.1,
  });
  /** Thick mud, which stops in a layer a few centimetres deep. */
  static readonly Mud: Substance = Substance.Liquid({
    density: 1660,
    viscosity: 1.2,
    yieldStress: 180,
    color: "#5c4129",
    opacity: 1,
    heatCapacity: 2000,
    conductivity: 1.3,
  });
  /** Molten basalt. It glows, and stiffens as it cools. */
  static readonly Lava: Substance = Substance.Liquid({
    density: 2700,
    viscosity: 100,
    surfaceTension: 0.35,
    color: "#241f1d",
    opacity: 1,
    temperature: 1150,
    heatCapacity: 1200,
    conductivity: 1.5,
    stiffening: 0.04,
  });

  /** @internal */
  readonly material: Material;

  private constructor(material: Material) {
    this.material = Object.freeze(material);
    Object.freeze(this);
  }

  /** A material that piles up. What is left out is as for dry sand. */
  static Granular(options: GranularOptions = {}): Substance {
    const given = withDefaults("Substance.Granular", options, SAND);
    return new Substance({
      isGranular: true,
      density: checkRange("density", given.density, MIN_DENSITY, MAX_DENSITY),
      reposeDegrees: checkRange("reposeDegrees", given.reposeDegrees, 0, 60),
      cohesion: checkRange("cohesion", given.cohesion, 0, MAX_STRENGTH),
      grainSize: checkPositive("grainSize", given.grainSize),
      porosity: checkRange("porosity", given.porosity, 0.3, 0.99),
      wetness: checkRange("wetness", given.wetness, 0, 1),
      viscosity: 0,
      surfaceTension: 0,
      color: checkColor("color", given.color),
      opacity: 1,
      sparkle: checkRange("sparkle", given.sparkle, 0, 1),
      mottling: checkRange("mottling", given.mottling, 0, 1),
      elongation: checkRange("elongation", given.elongation, 1, 4),
      ...checkThermal(given),
      diffusivity: 0,
      stiffening: 0,
      conversion: given.conversion === null ? null : checkConversion(given.conversion),
    });
  }

  /** A material that flows. What is left out is as for water. */
  static Liquid(options: LiquidOptions = {}): Substance {
    const given = withDefaults("Substance.Liquid", options, WATER);
    return new Substance({
      isGranular: false,
      density: checkRange("density", given.density, MIN_DENSITY, MAX_DENSITY),
      reposeDegrees: 0,
      cohesion: checkRange("yieldStress", given.yieldStress, 0, MAX_STRENGTH),
      grainSize: 0,
      porosity: 1,
      wetness: 0,
      viscosity: checkRange("viscosity", given.viscosity, 0, MAX_STRENGTH),
      surfaceTension: checkRange("surfaceTension", given.surfaceTension, 0, 10),
      color: checkColor("color", given.color),
      opacity: checkRange("opacity", given.opacity, 0, 1),
      sparkle: 0,
      mottling: 0,
      elongation: 1,
      ...checkThermal(given),
      diffusivity: checkRange("diffusivity", given.diffusivity, 0, 1),
      stiffening: checkRange("stiffening", given.stiffening, 0, 1),
      conversion: null,
    });
  }

  /** Takes what `toJSON` gave, or its text. */
  static FromJSON(json: unknown): Substance {
    const [type, options] = readJSON(json, ["granular", "liquid"]);
    const make = (given: object): Substance =>
      type === "granular" ? Substance.Granular(given) : Substance.Liquid(given);
    const substance = make(options);
    if ("heatCapacity" in options) return substance;
    // A preset that was stored without its thermal options must still be that preset.
    const isMeant = ({ material }: Substance): boolean => {
      const { heatCapacity, conductivity, stiffening } = material;
      const thermal = { heatCapacity, conductivity, ...(type === "liquid" && { stiffening }) };
      return JSON.stringify(make({ ...thermal, ...options }).material) === JSON.stringify(material);
    };
    return (Object.values(Substance) as Substance[]).find(isMeant) ?? substance;
  }

  /** Every option, so that it stays the same if a default changes. */
  toJSON(): SiltJSON {
    const { isGranular, cohesion, color } = this.material;
    const fields: Record<string, unknown> = {
      ...this.material,
      yieldStress: cohesion,
      color: { r: color.r, g: color.g, b: color.b },
    };
    const options = Object.keys(isGranular ? SAND : WATER).map((key) => [key, fields[key]] as const);
    return { silt: JSON_VERSION, type: isGranular ? "granular" : "liquid", ...Object.fromEntries(options) };
  }

  /** In kg/m³. One particle weighs this times the spacing cubed. */
  get density(): number {
    return this.material.density;
  }
}

export function checkSubstance(value: unknown, name = "substance"): Substance {
  return value instanceof Substance ? value : refuse(name, value, "a Substance, such as Substance.Sand");
}

/** A wetness for a volume or an emitter of a substance. Undefined leaves it to the substance. */
export function checkWetness(value: unknown, { material }: Substance): number | undefined {
  if (value === undefined) return undefined;
  return material.isGranular ? checkRange("wetness", value, 0, 1) : refuse("wetness", value, "left out for a liquid");
}

function checkThermal(
  given: Required<GranularOptions | LiquidOptions>,
): Pick<Material, "temperature" | "heatCapacity" | "conductivity"> {
  return {
    temperature: checkTemperature("temperature", given.temperature),
    heatCapacity: checkRange("heatCapacity", given.heatCapacity, 1, 1e6),
    conductivity: checkRange("conductivity", given.conductivity, 0, 1e6),
  };
}

function checkConversion(conversion: Conversion): Required<Conversion> {
  const defaults = {
    into: undefined,
    capacity: undefined,
    diffusivity: undefined,
    surfaceRate: 1e9,
    activationEnergy: 0,
    heat: 0,
  };
  const given = withDefaults<{ [Name in keyof Conversion]: unknown }>("conversion", conversion, defaults);
  return Object.freeze({
    into: checkChoice("conversion.into", given.into, ["air", "liquid"] as const),
    capacity: checkRange("conversion.capacity", given.capacity, 0, MAX_DENSITY),
    diffusivity: checkRange("conversion.diffusivity", given.diffusivity, 1e-15, 1),
    surfaceRate: checkRange("conversion.surfaceRate", given.surfaceRate, 0, 1e15),
    activationEnergy: checkRange("conversion.activationEnergy", given.activationEnergy, 0, 1e6),
    heat: checkRange("conversion.heat", given.heat, -1e9, 1e9),
  });
}

function withDefaults<Options extends object>(
  name: string,
  options: Options,
  defaults: Required<Options>,
): Required<Options> {
  checkKeys(name, options, Object.keys(defaults));
  const entries = Object.entries(defaults).map(([key, usual]) => {
    const given = options[key as keyof Options];
    return [key, given === undefined ? usual : given];
  });
  return Object.fromEntries(entries) as Required<Options>;
}
