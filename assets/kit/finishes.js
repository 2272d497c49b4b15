// What the models are made of. A pattern is multiplied by the colour.

import { GRAIN, MOSAIC, MOTTLE, PAVING } from "./patterns.js";

export const RED_PAINT = { color: "#d23f27", roughness: 0.3 };
export const TEAL_PAINT = { color: "#16808f", roughness: 0.3 };
export const YELLOW_PAINT = { color: "#f5a50a", roughness: 0.32 };
export const CREAM_PAINT = { color: "#f3ead8", roughness: 0.35 };
export const IRON = { color: "#35373c", roughness: 0.55 };
export const STEEL = { color: "#c4c8cc", roughness: 0.35, metallic: 0.8 };
export const BRASS = { color: "#e5b45a", roughness: 0.3, metallic: 0.85 };
export const RUBBER = { color: "#232325", roughness: 0.85 };
export const WINDOW = { color: "#1c3644", roughness: 0.06 };
export const GLASS = { color: "#bfe3e6", roughness: 0.05, alpha: 0.08 };

export const PINE = { color: "#e2b072", roughness: 0.7, pattern: GRAIN };
export const OAK = { color: "#b0743f", roughness: 0.65, pattern: GRAIN };
export const WALNUT = { color: "#6f4026", roughness: 0.4, pattern: GRAIN };
export const BLUE_BOARD = { color: "#3f8c9e", roughness: 0.55, pattern: GRAIN };
export const LIMESTONE = { color: "#e6d3b3", roughness: 0.9, pattern: MOTTLE };
export const TERRACOTTA = { color: "#cb7347", roughness: 0.85, pattern: MOTTLE };
export const TILES = { color: "#ffffff", roughness: 0.3, pattern: MOSAIC };
export const FLAGSTONES = { color: "#ffffff", roughness: 0.85, pattern: PAVING };

export const BOXWOOD = { color: "#688a38", roughness: 1, pattern: MOTTLE };
export const CYPRESS = { color: "#3f6128", roughness: 1 };
export const STUBBLE = { color: "#b89c4c", roughness: 1 };
export const MEADOW = { color: "#7d8f3e", roughness: 1 };
