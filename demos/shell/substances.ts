import { Substance } from "babylonjs-silt";

/** The panel's list. The first leaves the choice to the demo. */
export const SUBSTANCES = {
  "Scene's own": undefined,
  Sand: Substance.Sand,
  "Wet sand": Substance.WetSand,
  "Coral sand": Substance.Granular({ color: "#e8705a" }),
  Gravel: Substance.Gravel,
  Snow: Substance.Snow,
  Wheat: Substance.Wheat,
  Flour: Substance.Flour,
  Salt: Substance.Salt,
  Embers: Substance.Embers,
  Water: Substance.Water,
  Oil: Substance.Oil,
  Honey: Substance.Honey,
  Mud: Substance.Mud,
  Lava: Substance.Lava,
  Milk: Substance.Liquid({ density: 1030, viscosity: 0.002, color: "#fbf7ee", opacity: 1 }),
  Paint: Substance.Liquid({ density: 1300, viscosity: 1, color: "#1f62d6", opacity: 1 }),
};
