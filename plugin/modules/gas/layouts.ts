// The structs and constants that the CPU shares with the gas's shaders.

import bubble from "../../../shaders/modules/gas/bubble.wgsl";
import gauge from "../../../shaders/modules/gas/gauge.wgsl";
import solve from "../../../shaders/modules/gas/solve.wgsl";
import { constantOf, layoutOf } from "../../gpu/layout.js";

export const [GAS, VENT, CELL, FACE, NODE_STATE, EQUATION] = [
  "Gas",
  "Vent",
  "Cell",
  "Face",
  "NodeState",
  "Equation",
].map((name) => layoutOf(solve, name));
export const BUBBLE = layoutOf(bubble, "Bubble");

export const NODE_GAP = constantOf(solve, "NODE_GAP");
export const NODE_OFFSET = constantOf(solve, "NODE_OFFSET");
export const MAX_VENTS = constantOf(solve, "MAX_VENTS");
export const MAX_BUBBLES = constantOf(bubble, "MAX_BUBBLES");
export const GAUGE_POINTS = constantOf(gauge, "GAUGE_POINTS");
