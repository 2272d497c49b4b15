import type { Material } from "../../simulation/particles/materials.js";
import { refuse } from "../input/check.js";
import { JSON_VERSION, readJSON, type SiltJSON } from "../input/json.js";
import { checkGranular, checkLiquid, SAND, WATER, type GranularOptions, type LiquidOptions } from "./options.js";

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
    return new Substance(checkGranular(options));
  }

  /** A material that flows. What is left out is as for water. */
  static Liquid(options: LiquidOptions = {}): Substance {
    return new Substance(checkLiquid(options));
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
