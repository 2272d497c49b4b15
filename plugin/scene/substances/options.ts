// What a substance is made with: its options, their defaults and their checks.

import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { ROOM_TEMPERATURE, type Conversion, type Material } from "../../simulation/particles/materials.js";
import { checkChoice, checkColor, checkKeys, checkPositive, checkRange, checkTemperature } from "../input/check.js";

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

export const SAND: Required<GranularOptions> = {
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
export const WATER: Required<LiquidOptions> = {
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

export function checkGranular(options: GranularOptions): Material {
  const given = withDefaults("Substance.Granular", options, SAND);
  return {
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
  };
}

export function checkLiquid(options: LiquidOptions): Material {
  const given = withDefaults("Substance.Liquid", options, WATER);
  return {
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
  };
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
