import { Substance } from "babylonjs-silt";

/** The panel's list. The first leaves the choice to the demo. */
export const SUBSTANCES = {
  "Scene's own": undefined,
  Sand: Substance.Sand,
  "Damp sand": Substance.Granular({ density: 1700, reposeDegrees: 40, cohesion: 500, color: "#b8925a" }),
  "Coral sand": Substance.Granular({ color: "#e8705a" }),
  Snow: Substance.Granular({ density: 300, reposeDegrees: 42, cohesion: 80, color: "#f7faff" }),
  Water: Substance.Water,
  Honey: Substance.Liquid({ density: 1400, viscosity: 10, color: "#e09a1a" }),
  Milk: Substance.Liquid({ density: 1030, viscosity: 0.002, color: "#fbf7ee", opacity: 1 }),
  Paint: Substance.Liquid({ density: 1300, viscosity: 1, color: "#1f62d6", opacity: 1 }),
};
