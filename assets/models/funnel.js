// Its mouth, 3.5 cm in radius, is at the origin.

import { CREAM_PAINT, RED_PAINT } from "../kit/finishes.js";
import { hoop, lathe } from "../kit/shapes.js";

export default {
  name: "funnel",
  parts: [
    [
      RED_PAINT,
      lathe([0, -0.01, 0.035, -0.01, 0.035, 0.03, 0.095, 0.12, 0.095, 0.15, 0.088, 0.15, 0.088, 0.12, 0, 0.05], 32),
    ],
    [
      CREAM_PAINT,
      [hoop(0.086, 0.1, 0.01).move(0, 0, -0.15), hoop(0.03, 0.039, 0.012).move(0, 0, 0.008)].map((rim) =>
        rim.turn("X", Math.PI / 2),
      ),
    ],
  ],
};
